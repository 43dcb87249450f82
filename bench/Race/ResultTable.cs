namespace CpEngine.Race;

/// <summary>Prints a Markdown table, a row as soon as it is known, and a summary.</summary>
internal sealed class ResultTable(TextWriter output, Rules rules, int nameWidth)
{
    /// <summary>A solve that proves nothing counts as this many times the limit.</summary>
    const int UnprovedFactor = 2;

    const int AnswerWidth = 34, TimeWidth = 8;

    readonly List<(Outcome Ours, Outcome Theirs)> rows = [];

    public void Add(string name, Outcome ours, Outcome theirs)
    {
        if (rows.Count == 0)
        {
            WriteRow("File", "CpEngine", "Seconds", "CP-SAT", "Seconds", "Speed-up");
            WriteRow("---", "---", "---:", "---", "---:", "---:");
        }

        rows.Add((ours, theirs));
        var verdict = ours.Contradicts(theirs) || theirs.Contradicts(ours) ? "DISAGREE"
            : ours.IsProved || theirs.IsProved ? $"{SpeedUp(ours, theirs):F1}x"
            : "-";
        WriteRow(name, Answer(ours), $"{ours.Time.TotalSeconds:F3}", Answer(theirs), $"{theirs.Time.TotalSeconds:F3}", verdict);
    }

    public void WriteSummary()
    {
        if (rows.Count == 0)
        {
            return;
        }

        var mean = Math.Exp(rows.Average(row => Math.Log(SpeedUp(row.Ours, row.Theirs))));
        output.WriteLine();
        output.WriteLine(
            $"Proved, of {rows.Count}: CpEngine {rows.Count(row => row.Ours.IsProved)}, CP-SAT {rows.Count(row => row.Theirs.IsProved)}.");
        var (wins, losses) = (rows.Count(row => row.Ours.Beats(row.Theirs)), rows.Count(row => row.Theirs.Beats(row.Ours)));
        output.WriteLine($"Better schedule: CpEngine {wins}, CP-SAT {losses}.");
        output.WriteLine($"Speed-up to a proof: {mean:F2}x (geometric mean; no proof counts as {UnprovedFactor} times the limit).");
    }

    static string Answer(Outcome outcome) =>
        $"{outcome.Status.ToString().ToLowerInvariant()} {string.Join("; ", outcome.Values)}"
        + (outcome is { IsProved: false, Bound: { } bound } ? $" (bound {bound})" : "");

    double SpeedUp(Outcome ours, Outcome theirs) => TimeToProof(theirs) / TimeToProof(ours);

    TimeSpan TimeToProof(Outcome outcome) =>
        outcome.IsProved || rules.TimeLimit == TimeSpan.Zero ? outcome.Time : UnprovedFactor * rules.TimeLimit;

    void WriteRow(string name, string ours, string ourTime, string theirs, string theirTime, string verdict) => output.WriteLine(
        $"| {name.PadRight(nameWidth)} | {ours,-AnswerWidth} | {ourTime,TimeWidth} "
        + $"| {theirs,-AnswerWidth} | {theirTime,TimeWidth} | {verdict,TimeWidth} |");
}
