using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Ties the start and the end of a task that pauses. Number the open units in order: if the task's first unit is number k, its last is
/// number k + work − 1. Each minimum gives a least k, and so the other minimum. Mirrored, the same rule gives the maxima.
/// </summary>
internal sealed class PausePropagator(IntervalView task, WorkCalendar calendar, long work) : Propagator
{
    /// <summary>The cost of trying a start, which is six binary searches.</summary>
    const int WorkPerStep = 12;

    public override Priority Priority => Priority.High;

    public override void Attach(Watcher watcher) => watcher.WatchInterval(task);

    public override bool Propagate(PropagationContext context) =>
        Filter(context, task, calendar.Forward) && Filter(context, task.Mirror(), calendar.Backward);

    /// <summary>Puts <paramref name="target"/> at least <paramref name="units"/> open units after <paramref name="source"/>.</summary>
    static bool Follow(PropagationContext context, IntView source, IntView target, long units, PeriodicSet open)
    {
        var unit = open.CountBefore(context.Min(source));
        var bound = target.AtLeast(open.Nth(unit + units));
        return context.IsTrue(bound) || context.Infer(bound, source.AtLeast(open.Nth(unit - 1) + 1));
    }

    bool Filter(PropagationContext context, IntervalView view, Timeline timeline)
    {
        var (first, last, open) = (view.Start, view.End - 1, timeline.Open);
        return context.IsFalse(view.Presence)
            || (Follow(context, first, last, work - 1, open) && Follow(context, last, first, 1 - work, open)
                && SuitLength(context, view, timeline));
    }

    /// <summary>Left to start + length = end, a length that no start gives would be refuted one period at a time, for ever.</summary>
    bool SuitLength(PropagationContext context, IntervalView view, Timeline timeline)
    {
        var (start, shortest, longest) = (context.Min(view.Start), context.Min(view.Length), context.Max(view.Length));
        var fit = timeline.FirstStretch(start, work, (shortest, longest), out var steps);
        context.AddWork(steps * WorkPerStep);
        return context.Infer(
            view.Start.AtLeast(fit), view.Start.AtLeast(start), view.Length.AtLeast(shortest), view.Length.AtMost(longest));
    }
}
