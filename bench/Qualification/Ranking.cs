namespace CpEngine.Benchmarks;

/// <summary>Sums the runs up as a Markdown table, with a row for each variant.</summary>
internal static class Ranking
{
    public static void Write(List<Run> runs, TextWriter output)
    {
        var byInstance = runs.ToLookup(run => run.Instance);
        var provedByAll = byInstance.Where(instance => instance.All(run => run.IsProved)).Select(instance => instance.Key).ToHashSet();
        var (instances, common) = (byInstance.Count, provedByAll.Count);
        output.WriteLine($"| Variant | Proved, of {instances} | No schedule | Failures on the {common} that all prove | Borda score |");
        output.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var variant in runs.GroupBy(run => run.Variant))
        {
            var proved = variant.Count(run => run.IsProved);
            var empty = variant.Count(run => run.Status == SolveStatus.Unknown);
            var failures = variant.Where(run => provedByAll.Contains(run.Instance)).Sum(run => run.Failures);
            var borda = variant.Sum(run => Rank(run, byInstance[run.Instance]));
            output.WriteLine($"| {variant.Key} | {proved} | {empty} | {failures:N0} | {borda:F1} |");
        }
    }

    /// <summary>A run's place among those on its instance, from 1. Ties share their mean place.</summary>
    static double Rank(Run run, IEnumerable<Run> rivals) =>
        rivals.Count(rival => rival.Merit.CompareTo(run.Merit) < 0) + ((rivals.Count(rival => rival.Merit == run.Merit) + 1) / 2.0);
}
