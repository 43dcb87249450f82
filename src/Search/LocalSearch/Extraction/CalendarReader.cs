using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>Reads a calendar whose breaks no task may cross as a resource, with room for all when open and for none in a break.</summary>
/// <remarks>Breaks may go on for ever, so those beyond any likely schedule are left out. That only relaxes the model.</remarks>
internal static class CalendarReader
{
    /// <summary>Every pass of a list scheduler copies the breaks, so all calendars together list no more than this.</summary>
    const int MostBreaks = 20_000;

    public static void Read(List<NoCrossingBreaks> rules, ModelFacts facts, StopSignal stop)
    {
        // Twice the work of all tasks, done one after another from the last release, leaves room for what breaks waste.
        var intervals = facts.Model.Intervals;
        var (lastRelease, work) = (intervals.Max(ReleaseOf), 2 * intervals.Sum(task => (double)task.Length.LowerBound));
        var calendars = rules.GroupBy(rule => rule.Calendar, rule => rule.Task).ToList();
        foreach (var tasks in calendars)
        {
            stop.ThrowIfRaised();
            var (calendar, room) = (tasks.Key, (long)tasks.Count());
            var steps = calendar.BreaksBetween(tasks.Min(ReleaseOf), Limits.MaxTime)
                .TakeWhile(pause => calendar.WorkBetween(lastRelease, pause.Start) <= work)
                .Take(MostBreaks / calendars.Count)
                .SelectMany(pause => new[] { (pause.Start, 0L), (pause.End, room) });
            var capacity = StepFunction.Of(steps.Prepend((long.MinValue, room)));
            GlobalReader.Read(new Cumulative(tasks.Select(task => (task, IntVar.Constant(1))), capacity), facts);
        }

        long ReleaseOf(IntervalVar task) => Math.Clamp(task.Start.LowerBound, -Limits.MaxTime, Limits.MaxTime);
    }
}
