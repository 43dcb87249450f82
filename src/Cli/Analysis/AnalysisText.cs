using System.Globalization;
using CpEngine.Formats;
using CpEngine.Formats.Charts;
using CpEngine.Models;
using static System.FormattableString;

namespace CpEngine.Cli;

/// <summary>Writes the findings for a person: a summary, the blocks, and the deadlines.</summary>
internal sealed class AnalysisText(DeadlineFindings findings, TimeNotation times, TextWriter output, int mostRows)
{
    /// <summary>The ends of a range are fractions. They are shown to this many more places than the problem's times have.</summary>
    const int ExtraDecimals = 3;

    readonly DeadlineAnalysis analysis = findings.Analysis;

    public void Write(string title)
    {
        var jobs = findings.Problem.TaskCount;
        output.WriteLine(PlainText.Clean($"{title} ({jobs} {(jobs == 1 ? "job" : "jobs")})"));
        output.WriteLine($"class              {findings.ClassName}");
        output.WriteLine($"active deadlines   {analysis.ActiveDeadlines.Length}");
        output.WriteLine(Invariant($"greedy profit      {findings.Greedy.Profit}, from {findings.Greedy.Jobs.Length} of the jobs"));
        output.WriteLine(Invariant($"Lagrangian bounds  {findings.Lower} to {findings.Upper}"));
        output.WriteLine($"estimated optimum  {Figure(analysis.EstimatedProfit)}");
        output.WriteLine();
        var longest = times.FormatLength(analysis.LongestDuration);
        output.WriteLine("The estimate (Theorem 1), δ, Λ and the active deadlines hold for many jobs with uniform data only.");
        output.WriteLine(Invariant($"For them, a duration of {longest} and a profit of {analysis.LargestProfit} are scaled to 1."));
        WriteTable(["block", "ranks", "δ", "Λ", "profit of a job"], analysis.Blocks.Length, BlockRow);
        WriteTable(["rank", "job", "deadline", "active", "Theorem 2", "keeps the blocks"], jobs, DeadlineRow);
    }

    static string Figure(double value) =>
        double.IsInfinity(value) ? "inf" : value.ToString(value >= 1e5 ? "F0" : "G6", CultureInfo.InvariantCulture);

    string[] BlockRow(int number)
    {
        var block = analysis.Blocks[number - 1];
        var ranks = block.Count == 1 ? $"{block.First}" : $"{block.First}-{block.Last}";
        return [$"{number}", ranks, Figure(block.Delta), Figure(block.Multiplier), Figure(block.ExpectedProfit)];
    }

    string[] DeadlineRow(int rank) =>
    [
        $"{rank}",
        PlainText.Clean(findings.JobAt(rank).Name),
        times.FormatTime(findings.JobAt(rank).Deadline),
        findings.IsActive(rank) ? "yes" : "no",
        analysis.TheoremInterval(rank) is { } printed ? Range(printed) : "-",
        Range(analysis.RangeKeepingBlocks(rank)),
    ];

    string Range(DeadlineRange range) =>
        $"{(range.IncludesLow ? '[' : '(')}{End(range.Low) ?? "-inf"}, {End(range.High) ?? "inf"}{(range.IncludesHigh ? ']' : ')')}";

    string? End(decimal? time) => time is { } known
        ? times.FormatTime(decimal.Round(known, Math.Min(findings.Problem.Scale.Decimals + ExtraDecimals, DecimalScale.MaxDecimals)))
        : null;

    void WriteTable(string[] headings, int count, Func<int, string[]> rowAt)
    {
        List<string[]> rows = [headings, .. Enumerable.Range(1, Math.Min(count, mostRows)).Select(rowAt)];
        var widths = headings.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        output.WriteLine();
        foreach (var row in rows)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }

        if (count > mostRows)
        {
            output.WriteLine($"… and {count - mostRows} more, which --all lists");
        }
    }
}
