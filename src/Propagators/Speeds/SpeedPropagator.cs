using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Ties the start, the end and the length of a task that does positive work at a varying speed.</summary>
/// <remarks>
/// Rule 1: a later start never ends sooner, so each bound of the one gives that of the other. Rule 2: the starts whose
/// length would be out of range are skipped; left to start + length = end, they would go one at a time. Rule 3: the
/// length is at least what the highest speed within the task's window needs.
/// </remarks>
internal sealed class SpeedPropagator(IntervalView task, StepCurve speed, long work) : Propagator
{
    /// <summary>The cost of a run, which is some twenty binary searches.</summary>
    const int WorkPerRun = 30;

    public override Priority Priority => Priority.High;

    public override void Attach(Watcher watcher) => watcher.WatchInterval(task);

    public override bool Propagate(PropagationContext context)
    {
        context.AddWork(WorkPerRun);
        return (IsAbsent(context) || FollowEnd(context))
            && (IsAbsent(context) || FollowStart(context))
            && (IsAbsent(context) || SuitLength(context, isMost: true))
            && (IsAbsent(context) || SuitLength(context, isMost: false))
            && (IsAbsent(context) || RaiseLength(context));
    }

    internal override void Linearize(LinearSystem system, Literal condition)
    {
        var rows = new PieceRows(speed, task);
        rows.Add(system, condition, -1, IntView.Constant(-work));
        rows.Add(system, condition, 1, IntView.Constant(work - 1), countsLastUnit: false);
    }

    internal override bool Split(Candidate point) => point.IsCreeping(task)
        && point[task.Start] is var start
        && (speed.NextActive(start) > start || speed.EndOfWork(start, work) != point[task.End])
        && new PieceRows(speed, task).Split(point);

    bool IsAbsent(PropagationContext context) => context.IsFalse(task.Presence);

    /// <summary>The work is not done before the last unit, and is done by the end.</summary>
    bool FollowEnd(PropagationContext context)
    {
        var (earliest, latest) = (context.Min(task.End), context.Max(task.End));
        var first = task.Start.AtLeast(speed.TimeOf(speed.TotalBefore(earliest - 1) - work + 1));
        var last = task.Start.AtMost(speed.TimeOf(speed.TotalBefore(latest) - work + 1) - 1);
        return (context.IsTrue(first) || context.Infer(first, task.End.AtLeast(speed.LastActive(earliest - 2) + 2)))
            && (context.IsTrue(last) || context.Infer(last, task.End.AtMost(speed.NextActive(latest))));
    }

    bool FollowStart(PropagationContext context)
    {
        var (earliest, latest) = (context.Min(task.Start), context.Max(task.Start));
        var (first, last) = (speed.NextActive(earliest), speed.LastActive(latest));
        var isLate = task.Start.AtLeast(speed.LastActive(earliest - 1) + 1);
        var isEarly = task.Start.AtMost(speed.NextActive(latest + 1) - 1);
        return context.Infer(task.Start.AtLeast(first), isLate)
            && context.Infer(task.Start.AtMost(last), isEarly)
            && context.Infer(task.End.AtLeast(speed.EndOfWork(first, work)), isLate)
            && context.Infer(task.End.AtMost(speed.EndOfWork(last, work)), isEarly);
    }

    bool SuitLength(PropagationContext context, bool isMost)
    {
        var length = isMost ? context.Max(task.Length) : context.Min(task.Length);
        var limit = isMost ? task.Length.AtMost(length) : task.Length.AtLeast(length);

        // The work is done within the greatest length, and not within less than the least.
        var (ramp, fits) = isMost
            ? (Ramp.Window(speed, length, -1), -work)
            : (Ramp.Window(speed, Math.Max(0, length - 1), 1), work - 1);
        var (earliest, latest) = (context.Min(task.Start), context.Max(task.Start));
        var first = ramp.First(earliest, latest, fits);
        var last = first > latest ? latest : ramp.Last(first, latest, fits);
        context.AddWork(ramp.Work);
        return context.Infer(task.Start.AtLeast(first), task.Start.AtLeast(earliest), limit)
            && context.Infer(task.Start.AtMost(last), task.Start.AtMost(latest), limit);
    }

    bool RaiseLength(PropagationContext context)
    {
        var (shortest, end) = (context.Min(task.Length), context.Max(task.End));
        var first = speed.PieceAt(context.Min(task.Start));
        var (piece, highest) = (first, 1L);
        for (; piece < speed.PieceCount && speed.StartOf(piece) < end; piece++, context.AddWork(1))
        {
            highest = Math.Max(highest, speed.ValueOf(piece));
            if (Math.BigMul(highest, shortest) >= work)
            {
                return true;
            }
        }

        return context.Infer(
            task.Length.AtLeast(WorkAtSpeed.LengthAt(highest, work)),
            task.Start.AtLeast(speed.StartOf(first)),
            task.End.AtMost(speed.StartOf(piece)));
    }
}
