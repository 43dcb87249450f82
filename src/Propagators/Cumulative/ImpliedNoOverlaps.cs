using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Gives a no-overlap to the largest set of a cumulative's tasks of which no two fit side by side.</summary>
internal static class ImpliedNoOverlaps
{
    public static void Post(Setup setup, ResourceTask[] tasks, long peakCapacity)
    {
        var byDemand = tasks.OrderByDescending(task => setup.Min(task.Demand)).ThenByDescending(task => setup.Min(task.Length)).ToArray();
        var count = 1;
        while (count < byDemand.Length && setup.Min(byDemand[count - 1].Demand) + setup.Min(byDemand[count].Demand) > peakCapacity)
        {
            count++;
        }

        if (count > 1)
        {
            Disjunctive.Post(setup, [.. byDemand.Take(count).Select(task => task.Interval)]);
        }
    }
}
