using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Gives a no-overlap to the largest set of a cumulative's tasks of which no two fit side by side.</summary>
internal static class ImpliedNoOverlaps
{
    const int MaxTasksLeftToSearch = 256;

    /// <summary>
    /// Whether, if the constraint always binds, the search finds its no-overlaps instead, together with those of other resources.
    /// </summary>
    public static bool IsLeftToSearch(Cumulative resource) =>
        resource.Rules.HasFlag(CumulativeRules.NoOverlaps) && resource.Tasks.Count <= MaxTasksLeftToSearch;

    /// <summary>The most capacity that the resource can have at any time.</summary>
    public static long PeakOf(Setup setup, Cumulative resource) => setup.Max(resource.Capacity.Level) + resource.Capacity.Profile.Max;

    public static void Post(Setup setup, Cumulative resource)
    {
        var (peak, byDemand) = (PeakOf(setup, resource), resource.Tasks.OrderByDescending(task => setup.Min(task.Demand)).ToArray());
        var count = 1;
        while (count < byDemand.Length && setup.Min(byDemand[count - 1].Demand) + setup.Min(byDemand[count].Demand) > peak)
        {
            count++;
        }

        if (count > 1)
        {
            Disjunctive.Post(setup, [.. byDemand.Take(count).Select(task => (IntervalView)task.Interval)]);
        }
    }
}
