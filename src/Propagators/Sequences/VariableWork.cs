using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>An interval that pauses over breaks does an amount of work that is a variable.</summary>
/// <remarks>That it has length 0 with no work is left to the caller.</remarks>
internal sealed class VariableWork(IntervalView interval, IntView work, WorkCalendar calendar) : Propagator
{
    public override void Attach(Watcher watcher)
    {
        watcher.WatchInterval(interval);
        watcher.Watch(work);
    }

    public override bool Propagate(PropagationContext context) => context.IsFalse(interval.Presence)
        || (Push(context, interval, calendar.Forward.Open) && Push(context, interval.Mirror(), calendar.Backward.Open));

    static long EndOf(PeriodicSet open, long start, long amount) => open.Nth(open.CountBefore(start) + amount - 1) + 1;

    bool Push(PropagationContext context, IntervalView task, PeriodicSet open)
    {
        var (least, most) = (context.Min(work), context.Max(work));
        var (first, last) = (context.Min(task.Start), context.Max(task.Start));
        return (least == 0 || (context.SetMin(task.Start, open.Next(first), task.Start.AtLeast(first), work.AtLeast(1))
                && context.SetMin(task.End, EndOf(open, first, least), task.Start.AtLeast(first), work.AtLeast(least))))
            && (most == 0
                || context.SetMax(task.End, EndOf(open, last, most), task.Start.AtMost(last), work.AtMost(most)));
    }
}
