using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A check that goes back through tasks from the last earliest start, and fails when those that it has passed need more
/// time than lies before their latest ends.
/// </summary>
internal abstract class OverloadSweep(IntervalView[] tasks) : Propagator
{
    public override Priority Priority => Priority.Low;

    protected IntervalView[] Tasks => tasks;

    /// <summary>The tasks in order of earliest start, as of the last <see cref="Sort"/>.</summary>
    protected int[] ByStart { get; } = [.. Enumerable.Range(0, tasks.Length)];

    /// <summary>Their earliest starts, in that order.</summary>
    protected long[] Starts { get; } = new long[tasks.Length];

    public override void Attach(Watcher watcher)
    {
        foreach (var task in tasks)
        {
            watcher.WatchInterval(task);
        }
    }

    /// <summary>Adds to the reason that a task runs for at least a length within a window.</summary>
    protected static void Cite(PropagationContext context, IntervalView task, long length, long from, long to)
    {
        context.Reason.Add(task.Presence);
        context.Reason.Add(task.Length.AtLeast(length));
        context.Reason.Add(task.Start.AtLeast(from));
        context.Reason.Add(task.End.AtMost(to));
    }

    protected void Sort(PropagationContext context)
    {
        for (var i = 0; i < tasks.Length; i++)
        {
            Starts[i] = context.Min(tasks[ByStart[i]].Start);
        }

        Array.Sort(Starts, ByStart);
    }
}
