using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Delays a task that cannot start in a window, given the compulsory parts there and the rest of the tasks that lie inside it.
/// O(n²), after Vilím (2011) and Schutt, Feydy and Stuckey (2013).
/// </summary>
internal sealed class TimeTableEdgeFinding(EnergyWindows forward, EnergyWindows backward)
    : EnergyRule(forward, leastPause: forward.Count * forward.Count / (CheapSize * CheapSize))
{
    /// <summary>Up to this many tasks a pass may run at every turn. Beyond, its pauses grow with its cost.</summary>
    const int CheapSize = 128;

    readonly EnergyWindows forward = forward;
    readonly Item[] items = new Item[forward.Count];
    readonly (long Start, long Length, long Height)[] parts = new (long, long, long)[forward.Count];

    // For each task, the latest start found for it, and the window that shows this.
    readonly (long Start, long From, long To)[] delays = new (long, long, long)[forward.Count];
    int partCount;

    public override bool Filter(PropagationContext context, out bool hasInferred)
    {
        hasInferred = false;
        return Run(context, forward, ref hasInferred) && Run(context, backward, ref hasInferred);
    }

    bool Run(PropagationContext context, EnergyWindows tasks, ref bool hasInferred)
    {
        if (!tasks.Load(context))
        {
            return true;
        }

        var open = Collect(tasks);
        context.AddWork((2 * tasks.Count) + (open.Length * (open.Length + partCount) / 4));
        var (previousEnd, before) = (long.MinValue, 0);
        foreach (var task in tasks.ByLatestEnd)
        {
            var end = tasks.LatestEnd[task];
            if (end > previousEnd && FreeLength(tasks, task) > 0 && tasks.SupplyUntil(end) < EnergyWindows.Plenty)
            {
                for (previousEnd = end; before < open.Length && open[before].Start < end;)
                {
                    before++;
                }

                if (ScanWindows(open[..before], end, LeftUntil(tasks, end)) is { } from)
                {
                    return tasks.CheckOverload(context, from, end);
                }
            }
        }

        foreach (ref var item in open)
        {
            var (start, from, to) = delays[item.Task];
            hasInferred |= start > item.Start;
            if (start > item.Start && !tasks.Delay(context, item.Task, from, to))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Lists the compulsory parts, and in order of earliest start the tasks that are more than that.</summary>
    Span<Item> Collect(EnergyWindows tasks)
    {
        partCount = 0;
        for (var task = 0; task < tasks.Count; task++)
        {
            if (tasks.Length[task] - FreeLength(tasks, task) is > 0 and var length)
            {
                parts[partCount++] = (tasks.LatestEnd[task] - tasks.Length[task], length, tasks.Demand[task]);
            }
        }

        var count = 0;
        foreach (var task in tasks.ByEarliestStart)
        {
            if (FreeLength(tasks, task) is > 0 and var free)
            {
                var start = delays[task].Start = tasks.EarliestStart[task];
                var (latestFreeStart, demand, sureDemand) = (tasks.LatestEnd[task] - free, tasks.Demand[task], tasks.SureDemand[task]);
                items[count++] = new(task, start, latestFreeStart, free, tasks.Length[task], demand, sureDemand, LeftUntil(tasks, start));
            }
        }

        return items.AsSpan(0, count);
    }

    /// <summary>Tries each window that ends at <paramref name="to"/>, and gives the start of one that is overloaded.</summary>
    long? ScanWindows(ReadOnlySpan<Item> open, long to, long left)
    {
        var (hungriest, hunger) = (0, 0L);
        for (var i = open.Length - 1; i >= 0; i--)
        {
            ref readonly var item = ref open[i];
            var counted = item.SureDemand * Math.Min(item.Free, Math.Max(0, to - item.LatestFreeStart));
            var extra = (item.Demand * Math.Min(item.Free, to - item.Start)) - counted;
            left -= counted;
            (hungriest, hunger) = extra > hunger ? (i, extra) : (hungriest, hunger);
            var room = left - item.LeftBefore;
            if (room < hunger)
            {
                if (room < 0)
                {
                    return item.Start;
                }

                NoteDelay(open[hungriest], item.Start, to, room);
            }
        }

        return null;
    }

    void NoteDelay(in Item item, long from, long to, long room)
    {
        var latestStart = item.LatestFreeStart + item.Free - item.Length;
        var counted = item.SureDemand == 0 ? 0 : Math.Clamp(to - latestStart, 0, item.Length);
        var start = to - counted - (room / item.Demand);
        if (start > delays[item.Task].Start)
        {
            delays[item.Task] = (start, from, to);
        }
    }

    /// <summary>The energy that the compulsory parts leave up to a time.</summary>
    long LeftUntil(EnergyWindows tasks, long time)
    {
        var left = tasks.SupplyUntil(time);
        foreach (var (start, length, height) in parts.AsSpan(0, partCount))
        {
            left -= height * Math.Min(length, Math.Max(0, time - start));
        }

        return left;
    }

    /// <summary>The part of a task's length that is not compulsory.</summary>
    static long FreeLength(EnergyWindows tasks, int task) => tasks.SureDemand[task] == 0
        ? tasks.Length[task]
        : Math.Min(tasks.Length[task], tasks.LatestEnd[task] - tasks.Length[task] - tasks.EarliestStart[task]);

    readonly record struct Item(
        int Task, long Start, long LatestFreeStart, long Free, long Length, long Demand, long SureDemand, long LeftBefore);
}
