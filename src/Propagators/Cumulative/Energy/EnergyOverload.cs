using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Fails when the tasks inside a window need more energy than the capacity offers there. O(n log n), after Wolf and Schrader (2005).
/// </summary>
/// <remarks>
/// With time measured by the energy offered so far, the resource is one machine and each task lasts as long as its energy.
/// </remarks>
internal sealed class EnergyOverload(EnergyWindows tasks) : EnergyRule(tasks, leastPause: 0)
{
    const int WorkPerTask = 4;

    readonly ThetaTree tree = new(tasks.Count);
    readonly int[] leafOf = new int[tasks.Count];
    readonly EnergyWindows tasks = tasks;

    public override bool Filter(PropagationContext context, out bool hasInferred)
    {
        hasInferred = false;
        context.AddWork(WorkPerTask * tasks.Count);
        if (!tasks.Load(context))
        {
            return true;
        }

        var byStart = tasks.ByEarliestStart;
        for (var leaf = 0; leaf < byStart.Length; leaf++)
        {
            leafOf[byStart[leaf]] = leaf;
        }

        tree.Reset(tasks.Count);
        foreach (var task in tasks.ByLatestEnd)
        {
            var (energy, end) = (tasks.SureDemand[task] * tasks.Length[task], tasks.LatestEnd[task]);
            if (energy > 0 && tasks.SupplyUntil(end) is var supply and < EnergyWindows.Plenty)
            {
                tree.Add(leafOf[task], tasks.SupplyUntil(tasks.EarliestStart[task]), energy);
                if (tree.Completion > supply)
                {
                    return tasks.CheckOverload(context, OverloadedFrom(byStart, supply), end);
                }
            }
        }

        return true;
    }

    long OverloadedFrom(ReadOnlySpan<int> byStart, long supply)
    {
        for (var leaf = byStart.Length - 1; ; leaf--)
        {
            var task = byStart[leaf];
            supply -= tree.Contains(leaf) ? tasks.SureDemand[task] * tasks.Length[task] : 0;
            if (tree.Contains(leaf) && supply < tasks.SupplyUntil(tasks.EarliestStart[task]))
            {
                return tasks.EarliestStart[task];
            }
        }
    }
}
