using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Time-tabling for tasks that take a resource only while their own calendars are open.</summary>
/// <remarks>
/// Rule 1: the capacity is at least what the compulsory parts take at any time. Rule 2: a task that would work at a
/// time that has no room for it starts after the whole stretch that has none, since it cannot start in a break.
/// Mirrored, rule 2 gives the ends.
/// </remarks>
internal sealed class PausingTimeTable : Propagator
{
    readonly IntervalView[] tasks;
    readonly long[] demands;
    readonly Timeline[] calendars;
    readonly IntView level;
    readonly StepFunction capacity;
    readonly bool isMirrored;
    readonly PausingProfile profile;

    PausingTimeTable(
        (IntervalVar Interval, long Demand, WorkCalendar Calendar)[] uses, ResourceLimit limit, bool isMirrored)
    {
        tasks = Array.ConvertAll(uses, use => isMirrored ? ((IntervalView)use.Interval).Mirror() : use.Interval);
        demands = Array.ConvertAll(uses, use => use.Demand);
        calendars = Array.ConvertAll(uses, use => isMirrored ? use.Calendar.Backward : use.Calendar.Forward);
        (level, capacity) = (limit.Level, isMirrored ? limit.Profile.Mirror() : limit.Profile);
        (profile, this.isMirrored) = (new(demands, calendars, capacity), isMirrored);
    }

    public override Priority Priority => Priority.Low;

    public static void Post(
        Setup setup, (IntervalVar Interval, long Demand, WorkCalendar Calendar)[] uses, ResourceLimit limit)
    {
        setup.Add(new PausingTimeTable(uses, limit, isMirrored: false));
        setup.Add(new PausingTimeTable(uses, limit, isMirrored: true));
    }

    public override void Attach(Watcher watcher)
    {
        foreach (var task in tasks)
        {
            watcher.WatchInterval(task);
        }

        watcher.Watch(level, Change.Max);
    }

    public override bool Propagate(PropagationContext context)
    {
        profile.Clear();
        for (var task = 0; task < tasks.Length; task++)
        {
            if (context.IsTrue(tasks[task].Presence))
            {
                profile.Add(task, context.Max(tasks[task].Start), context.Min(tasks[task].End));
            }
        }

        profile.Build();
        var holds = isMirrored || RaiseLevel(context);
        for (var task = 0; holds && task < tasks.Length; task++)
        {
            holds = Push(context, task);
        }

        context.AddWork(profile.Work + tasks.Length);
        return holds;
    }

    /// <summary>
    /// While none of them pauses, tasks that are too much are a forbidden set of an ordinary resource.
    /// </summary>
    internal override bool Split(Candidate point)
    {
        profile.Clear();
        for (var task = 0; !isMirrored && task < tasks.Length; task++)
        {
            if (point.IsCreeping(tasks[task]))
            {
                profile.Add(task, point[tasks[task].Start], point[tasks[task].End]);
            }
        }

        profile.Build();
        var overload = profile.FirstOverload(profile.Extent.From, profile.Extent.Until, point[level], newcomer: -1);
        point.AddWork(profile.Work);
        if (overload?.Time is not { } time)
        {
            return false;
        }

        var piece = capacity.PieceAt(time);
        var from = Math.Max(capacity.StartOf(piece), profile.Working.Max(i => calendars[i].Closed.Previous(time)) + 1);
        var until = Math.Min(capacity.EndOf(piece), profile.Working.Min(i => calendars[i].Closed.Next(time)));
        var meanwhile = StepFunction.Of(
            (long.MinValue, Limits.MaxValue), (from, capacity.ValueOf(piece)), (until, Limits.MaxValue));
        var set = profile.Working.Select(task => new ResourceTask(tasks[task], IntView.Constant(demands[task])));
        return ForbiddenSet.Split(point, [.. set], level, meanwhile);
    }

    bool RaiseLevel(PropagationContext context)
    {
        var (from, until) = profile.Extent;
        while (profile.FirstOverload(from, until, context.Min(level), newcomer: -1) is var (time, _, excess))
        {
            CiteWorking(context, time, time + 1);
            if (!context.Infer(level.AtLeast(context.Min(level) + excess), context.Reason))
            {
                return false;
            }

            from = time;
        }

        return true;
    }

    bool Push(PropagationContext context, int index)
    {
        var task = tasks[index];
        var length = context.Min(task.Length);
        if (length == 0 || (context.IsTrue(task.Presence) && context.IsFixed(task.Start)))
        {
            return true;
        }

        while (!context.IsFalse(task.Presence))
        {
            var start = context.Min(task.Start);
            var end = Math.Max(context.Min(task.End), start + length);
            if (profile.FirstOverload(start, end, context.Max(level), index) is not var (time, until, _))
            {
                break;
            }

            var hasEnded = context.IsTrue(task.End.AtLeast(time + 1));
            CiteWorking(context, time, until);
            context.Reason.Add(level.AtMost(context.Max(level)));
            context.Reason.Add(hasEnded ? task.End.AtLeast(time + 1) : task.Start.AtLeast(time + 1 - length));
            context.Reason.Add(task.Length.AtLeast(hasEnded ? 1 : length));
            var opening = until > Limits.MaxValue ? until : calendars[index].Open.Next(until);
            if (!context.Infer(task.Start.AtLeast(opening), context.Reason))
            {
                return false;
            }
        }

        return true;
    }

    void CiteWorking(PropagationContext context, long from, long until)
    {
        context.Reason.Clear();
        foreach (var task in profile.Working)
        {
            context.Reason.Add(tasks[task].Presence);
            context.Reason.Add(tasks[task].Start.AtMost(from));
            context.Reason.Add(tasks[task].End.AtLeast(until));
        }
    }
}
