using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// From any time on, each state needs at least as long as its longest interval that starts no earlier, and states take turns.
/// Fails when those intervals do not fit before the last of their latest ends. O(n log n).
/// </summary>
internal sealed class StateOverload(SameState constraint, IntervalView[] tasks) : OverloadSweep(tasks)
{
    readonly long[] longest = new long[constraint.StateCount];
    readonly int[] longestTask = new int[constraint.StateCount];

    public override bool Propagate(PropagationContext context)
    {
        Sort(context);
        Array.Clear(longest);
        context.AddWork(Tasks.Length);
        var (needed, end) = (0L, long.MinValue);
        for (var i = Tasks.Length - 1; i >= 0; i--)
        {
            var (task, state) = (Tasks[ByStart[i]], constraint.States[ByStart[i]]);
            var length = context.Min(task.Length);
            if (length > longest[state] && context.IsTrue(task.Presence))
            {
                needed += length - longest[state];
                (longest[state], longestTask[state], end) = (length, ByStart[i], Math.Max(end, context.Max(task.End)));
                if (Starts[i] + needed > end)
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
                Cite(context, Tasks[longestTask[state]], longest[state], from, to);
            }
        }

        return context.Fail(context.Reason);
    }
}
