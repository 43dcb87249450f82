using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// From any time on, each state needs at least as long as its longest interval that starts no earlier, and states take turns.
/// Fails when those intervals do not fit before the last of their latest ends. O(n log n).
/// </summary>
internal sealed class StateOverload(SameState constraint, IntervalView[] tasks) : Propagator
{
    readonly int[] byStart = [.. Enumerable.Range(0, tasks.Length)];
    readonly long[] starts = new long[tasks.Length];
    readonly long[] longest = new long[constraint.StateCount];
    readonly int[] longestTask = new int[constraint.StateCount];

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
        Array.Clear(longest);
        context.AddWork(tasks.Length);
        var (needed, end) = (0L, long.MinValue);
        for (var i = tasks.Length - 1; i >= 0; i--)
        {
            var (task, state) = (tasks[byStart[i]], constraint.States[byStart[i]]);
            var length = context.Min(task.Length);
            if (length > longest[state] && context.IsTrue(task.Presence))
            {
                needed += length - longest[state];
                (longest[state], longestTask[state], end) = (length, byStart[i], Math.Max(end, context.Max(task.End)));
                if (starts[i] + needed > end)
                {
                    return Fail(context, end - needed + 1, end);
                }
            }
        }

        return true;
    }

    bool Fail(PropagationContext context, long from, long to)
    {
        for (var state = 0; state < longest.Length; state++)
        {
            if (longest[state] > 0)
            {
                var task = tasks[longestTask[state]];
                context.Reason.Add(task.Presence);
                context.Reason.Add(task.Length.AtLeast(longest[state]));
                context.Reason.Add(task.Start.AtLeast(from));
                context.Reason.Add(task.End.AtMost(to));
            }
        }

        return context.Fail(context.Reason);
    }
}
