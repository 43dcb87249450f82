using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Keeps a result at or above the sum of a step function over a task. With the sign reversed, a second one keeps it at
/// or below.
/// </summary>
/// <remarks>
/// Rule 1: the sum is at least that over a window of the least length, plus the lowest value for each further unit. For
/// a fixed length that is exact. Rule 2, for other lengths: the sum is the total before the end less that before the
/// start, which is exact once either is fixed. Each rule bounds the result, and moves the times past whatever would
/// exceed it. A reason names the widest range of times over which the bound holds.
/// </remarks>
internal sealed class StepSumPropagator(StepCurve curve, int sign, IntervalView task, IntView result) : Propagator
{
    readonly long lowest = Math.Min(0, sign > 0 ? curve.Min : -curve.Max);

    /// <summary>The start that was last found cheapest. While it is cheap enough, no search is needed.</summary>
    long support = long.MinValue;

    public override string Name => "StepSum";

    public static void Post(Setup setup, StepSumExpr sum, IntView result)
    {
        var start = setup.View(sum.Start);
        var task = new IntervalView(start, sum.End?.View ?? (start + sum.Length.Offset), sum.Length, sum.Presence);
        setup.AddClause(task.Presence, result.AtLeast(0));
        setup.AddClause(task.Presence, result.AtMost(0));
        setup.Add(new StepSumPropagator(sum.Curve, 1, task, result));
        setup.Add(new StepSumPropagator(sum.Curve, -1, task, -result));
    }

    public override void Attach(Watcher watcher)
    {
        watcher.WatchInterval(task);
        watcher.Watch(result, Change.Max);
    }

    public override bool Propagate(PropagationContext context) =>
        (context.IsFalse(task.Presence) || FilterByWindow(context))
        && (context.IsFalse(task.Presence) || task.Length.Variable == 0 || FilterByTotals(context));

    internal override void Linearize(LinearSystem system, Literal condition) =>
        new PieceRows(curve, task).Add(system, condition, sign, result);

    internal override bool Split(Candidate point) => point.IsCreeping(task)
        && sign * curve.Sum(point[task.Start], point[task.End]) > point[result]
        && new PieceRows(curve, task).Split(point);

    static long Clamp(Int128 value) => (long)Int128.Clamp(value, -StepCurve.Never, StepCurve.Never);

    /// <summary>
    /// Adds that a time is at least the start of the stretch before it in which a ramp is above a value.
    /// </summary>
    static void CiteMin(PropagationContext context, IntView time, ref Ramp ramp, Int128 above)
    {
        var (floor, min) = (context.RootMin(time), context.Min(time));
        context.Reason.Add(time.AtLeast(context.IsAtFloor ? min : ramp.Last(floor, min, above) + 1));
    }

    static void CiteMax(PropagationContext context, IntView time, ref Ramp ramp, Int128 above)
    {
        var (ceiling, max) = (-context.RootMin(-time), context.Max(time));
        context.Reason.Add(time.AtMost(context.IsAtFloor ? max : ramp.First(max, ceiling, above) - 1));
    }

    static void CiteBounds(PropagationContext context, IntView time, ref Ramp ramp, Int128 least)
    {
        CiteMin(context, time, ref ramp, least - 1);
        CiteMax(context, time, ref ramp, least - 1);
    }

    bool FilterByWindow(PropagationContext context)
    {
        var (shortest, longest) = (context.Min(task.Length), context.Max(task.Length));
        var (window, rest) = (Ramp.Window(curve, shortest, sign), Math.BigMul(lowest, longest - shortest));
        var room = context.Max(result) - rest;
        var holds = true;
        foreach (var isMin in (ReadOnlySpan<bool>)[true, false])
        {
            if (holds && Exceeds(context, task.Start, isMin, window, room))
            {
                CiteLength(context, shortest, longest);
                holds = Move(context, task.Start, isMin, ref window, room);
            }
        }

        var enough = context.Min(result) - rest;
        if (holds && MayRaise(context) && !IsSupported(context, window, enough))
        {
            (var least, support) = window.Least(context.Min(task.Start), context.Max(task.Start), enough);
            if (least > enough)
            {
                CiteLength(context, shortest, longest);
                CiteBounds(context, task.Start, ref window, least);
                holds = Raise(context, least + rest);
            }
        }

        context.AddWork(window.Work + 4);
        return holds;
    }

    bool FilterByTotals(PropagationContext context)
    {
        var (atStart, atEnd) = (Ramp.Total(curve, -sign), Ramp.Total(curve, sign));
        var holds = Limit(context, task.Start, ref atStart, task.End, ref atEnd)
            && (context.IsFalse(task.Presence) || Limit(context, task.End, ref atEnd, task.Start, ref atStart));
        if (holds && MayRaise(context))
        {
            var (first, second) = (Least(context, task.Start, ref atStart), Least(context, task.End, ref atEnd));
            if (first + second > context.Min(result))
            {
                context.Reason.Clear();
                CiteBounds(context, task.Start, ref atStart, first);
                CiteBounds(context, task.End, ref atEnd, second);
                holds = Raise(context, first + second);
            }
        }

        context.AddWork(atStart.Work + atEnd.Work + 12);
        return holds;
    }

    /// <summary>Keeps one total within what the least of the other leaves of the result.</summary>
    bool Limit(PropagationContext context, IntView time, ref Ramp ramp, IntView other, ref Ramp otherRamp)
    {
        var least = Least(context, other, ref otherRamp);
        var room = context.Max(result) - least;
        foreach (var isMin in (ReadOnlySpan<bool>)[true, false])
        {
            if (Exceeds(context, time, isMin, ramp, room))
            {
                context.Reason.Clear();
                CiteBounds(context, other, ref otherRamp, least);
                if (!Move(context, time, isMin, ref ramp, room))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The total of a curve that keeps its sign only rises or only falls.</summary>
    Int128 Least(PropagationContext context, IntView time, ref Ramp total) => curve.Min >= 0 || curve.Max <= 0
        ? Int128.Min(total[context.Min(time)], total[context.Max(time)])
        : total.Least(context.Min(time), context.Max(time), Int128.MinValue).Value;

    bool Exceeds(PropagationContext context, IntView time, bool isMin, in Ramp ramp, Int128 room) =>
        !context.IsFalse(task.Presence) && ramp[isMin ? context.Min(time) : context.Max(time)] > room;

    /// <summary>Moves a bound of a time to where a ramp fits the room, and adds to the reason given so far.</summary>
    bool Move(PropagationContext context, IntView time, bool isMin, ref Ramp ramp, Int128 room)
    {
        var (min, max) = (context.Min(time), context.Max(time));
        context.Reason.Add(result.AtMost(context.Max(result)));
        if (isMin)
        {
            CiteMin(context, time, ref ramp, room);
            return context.Infer(time.AtLeast(ramp.First(min, max, room)), context.Reason);
        }

        CiteMax(context, time, ref ramp, room);
        return context.Infer(time.AtMost(ramp.Last(min, max, room)), context.Reason);
    }

    void CiteLength(PropagationContext context, long shortest, long longest)
    {
        context.Reason.Clear();
        context.Reason.Add(task.Length.AtLeast(shortest));
        context.Reason.Add(lowest < 0 ? task.Length.AtMost(longest) : Literal.True);
    }

    bool IsSupported(PropagationContext context, in Ramp window, Int128 enough) =>
        support >= context.Min(task.Start) && support <= context.Max(task.Start) && window[support] <= enough;

    /// <summary>While the task may be absent, the result may be 0.</summary>
    bool MayRaise(PropagationContext context) =>
        context.IsTrue(task.Presence) || (!context.IsFalse(task.Presence) && context.Min(result) < 0);

    bool Raise(PropagationContext context, Int128 least)
    {
        var bound = Clamp(context.IsTrue(task.Presence) ? least : Int128.Min(least, 0));
        context.Reason.Add(bound > 0 ? task.Presence : Literal.True);
        return context.Infer(result.AtLeast(bound), context.Reason);
    }
}
