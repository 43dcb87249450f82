using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// From any time on, each family needs as many batches as it takes to hold its tasks that start no earlier. One of them
/// lasts as long as the longest task, and the others as long as the shortest. Fails when those batches do not fit
/// before the last of the tasks' latest ends. O(n log n).
/// </summary>
internal sealed class BatchOverload(IntervalView[] tasks, int[] families, long[] sizes, long room) : Propagator
{
    readonly int[] byStart = [.. Enumerable.Range(0, tasks.Length)];
    readonly long[] starts = new long[tasks.Length];
    readonly Need[] needs = new Need[families.Max() + 1];

    public override Priority Priority => Priority.Low;

    public override void Attach(Watcher watcher)
    {
        foreach (var task in tasks)
        {
            watcher.WatchInterval(task);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        for (var i = 0; i < tasks.Length; i++)
        {
            starts[i] = context.Min(tasks[byStart[i]].Start);
        }

        Array.Sort(starts, byStart);
        Array.Clear(needs);
        context.AddWork(2L * tasks.Length);
        var (needed, end) = (Int128.Zero, long.MinValue);
        for (var i = tasks.Length - 1; i >= 0; i--)
        {
            var task = tasks[byStart[i]];
            if (Runs(context, task))
            {
                ref var need = ref needs[families[byStart[i]]];
                needed -= need.Time;
                need = need.With(context.Min(task.Length), sizes[byStart[i]], room);
                (needed, end) = (needed + need.Time, Math.Max(end, context.Max(task.End)));
                if (starts[i] + needed > end)
                {
                    return Fail(context, i, (long)Int128.Min(starts[i] + needed - 1, Limits.MaxValue));
                }
            }
        }

        return true;
    }

    static bool Runs(PropagationContext context, IntervalView task) =>
        context.IsTrue(task.Presence) && context.Min(task.Length) > 0;

    bool Fail(PropagationContext context, int first, long tooSoon)
    {
        foreach (var index in byStart.AsSpan(first))
        {
            if (tasks[index] is var task && Runs(context, task))
            {
                context.Reason.Add(task.Presence);
                context.Reason.Add(task.Length.AtLeast(context.Min(task.Length)));
                context.Reason.Add(task.Start.AtLeast(starts[first]));
                context.Reason.Add(task.End.AtMost(tooSoon));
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
