using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Ties the start and the end of a task that pauses. Number the open units in order: if the task's first unit is number k, its last is
/// number k + work − 1. Each minimum gives a least k, and so the other minimum. Mirrored, the same rule gives the maxima.
/// </summary>
internal sealed class PausePropagator(IntervalView task, WorkCalendar calendar, long work) : Propagator
{
    public override Priority Priority => Priority.High;

    public override void Attach(Watcher watcher)
    {
        watcher.Watch(task.Start);
        watcher.Watch(task.End);
    }

    public override bool Propagate(PropagationContext context) =>
        Filter(context, task, calendar.Forward.Open) && Filter(context, task.Mirror(), calendar.Backward.Open);

    /// <summary>Puts <paramref name="target"/> at least <paramref name="units"/> open units after <paramref name="source"/>.</summary>
    private static bool Follow(PropagationContext context, IntView source, IntView target, long units, PeriodicSet open)
    {
        var unit = open.CountBefore(context.Min(source));
        var bound = target.AtLeast(open.Nth(unit + units));
        return context.IsTrue(bound) || context.Infer(bound, source.AtLeast(open.Nth(unit - 1) + 1));
    }

    private bool Filter(PropagationContext context, IntervalView view, PeriodicSet open)
    {
        var (first, last) = (view.Start, view.End - 1);
        return context.IsFalse(view.Presence)
            || (Follow(context, first, last, work - 1, open) && Follow(context, last, first, 1 - work, open));
    }
}
