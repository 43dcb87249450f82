namespace CpEngine.Cli;

/// <summary>Prints what a solve cost: in all, by strategy and by propagator.</summary>
internal static class StatisticsTable
{
    public static void Write(SolveStatistics statistics, TextWriter writer)
    {
        var seconds = statistics.Elapsed.TotalSeconds;
        writer.WriteLine($"{seconds:0.000} s, {statistics.Solutions:N0} solutions, {statistics.Conflicts:N0} conflicts "
            + $"({statistics.Conflicts / Math.Max(seconds, 0.001):N0} a second), {statistics.Decisions:N0} decisions, "
            + $"{statistics.Propagations:N0} propagations, {statistics.Work:N0} work");
        WriteTable(
            writer,
            ["strategy", "worker", "seconds", "solutions", "bounds", "conflicts", "decisions", "propagations", "work"],
            statistics.Strategies.Select(part => new[]
            {
                part.Name, $"{part.Worker}", $"{part.Time.TotalSeconds:0.000}", $"{part.Solutions:N0}", $"{part.Bounds:N0}",
                $"{part.Conflicts:N0}", $"{part.Decisions:N0}", $"{part.Propagations:N0}", $"{part.Work:N0}",
            }));
        WriteTable(
            writer,
            ["propagator", "runs", "inferences", "failures", "work"],
            statistics.Propagators.Select(part => new[]
            {
                part.Name, $"{part.Runs:N0}", $"{part.Inferences:N0}", $"{part.Failures:N0}", $"{part.Work:N0}",
            }));
    }

    static void WriteTable(TextWriter writer, string[] headings, IEnumerable<string[]> body)
    {
        string[][] rows = [headings, .. body];
        if (rows.Length == 1)
        {
            return;
        }

        var widths = headings.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        writer.WriteLine();
        foreach (var row in rows)
        {
            writer.WriteLine(string.Join("  ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))));
        }
    }
}
