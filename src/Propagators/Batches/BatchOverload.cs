using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// From any time on, each family needs as many batches as it takes to hold its tasks that start no earlier. One of them
/// lasts as long as the longest task, and the others as long as the shortest. Fails when those batches do not fit
/// before the last of the tasks' latest ends. O(n log n).
/// </summary>
internal sealed class BatchOverload(IntervalView[] tasks, int[] families, long[] sizes, long room)
    : OverloadSweep(tasks)
{
    readonly Need[] needs = new Need[families.Max() + 1];

    public override bool Propagate(PropagationContext context)
    {
        Sort(context);
        Array.Clear(needs);
        context.AddWork(2L * Tasks.Length);
        var (needed, end) = (Int128.Zero, long.MinValue);
        for (var i = Tasks.Length - 1; i >= 0; i--)
        {
            var task = Tasks[ByStart[i]];
            if (Runs(context, task))
            {
                ref var need = ref needs[families[ByStart[i]]];
                needed -= need.Time;
                need = need.With(context.Min(task.Length), sizes[ByStart[i]], room);
                (needed, end) = (needed + need.Time, Math.Max(end, context.Max(task.End)));
                if (Starts[i] + needed > end)
                {
                    return Fail(context, i, (long)Int128.Min(Starts[i] + needed - 1, Limits.MaxValue));
                }
            }
        }

        return true;
    }

    static bool Runs(PropagationContext context, IntervalView task) =>
        context.IsTrue(task.Presence) && context.Min(task.Length) > 0;

    bool Fail(PropagationContext context, int first, long tooSoon)
    {
        foreach (var index in ByStart.AsSpan(first))
        {
            if (Tasks[index] is var task && Runs(context, task))
            {
                Cite(context, task, context.Min(task.Length), Starts[first], tooSoon);
            }
        }

        return context.Fail(context.Reason);
    }

    /// <summary>What the tasks of a family need: so many batches, with some room spare in the last.</summary>
    readonly record struct Need(long Count, long Spare, long Shortest, long Longest)
    {
        public Int128 Time => Longest + Math.BigMul(Count - 1, Shortest);

        /// <summary>A task may be poured over two batches here. One larger than the room fits nowhere.</summary>
        public Need With(long length, long size, long room)
        {
            var opens = Count == 0 || size > Spare;
            return new(
                Count + (opens ? 1 : 0),
                Math.Max(0, Spare - size + (opens ? room : 0)),
                Count == 0 ? length : Math.Min(Shortest, length),
                Math.Max(Longest, length));
        }
    }
}
