namespace CpEngine;

/// <summary>Puts a model's tasks under calendars.</summary>
public static class CalendarExtensions
{
    /// <summary>Lets each task start only while the calendar is open. It may then run on through breaks.</summary>
    /// <param name="model">The model.</param>
    /// <param name="intervals">The tasks.</param>
    /// <param name="calendar">When they may start.</param>
    /// <param name="name">What to call the rule in reports, which add the task: "the day shift for weld".</param>
    public static void AddNoStartInBreaks(
        this Model model, IEnumerable<IntervalVar> intervals, WorkCalendar calendar, string? name = null) =>
        AddEach(model, intervals, task => new NoStartInBreaks(task, calendar), name);

    /// <summary>Makes each task run within one open window of the calendar.</summary>
    /// <param name="model">The model.</param>
    /// <param name="intervals">The tasks.</param>
    /// <param name="calendar">When they may run.</param>
    /// <param name="name">What to call the rule in reports, which add the task: "the day shift for weld".</param>
    public static void AddNoCrossingBreaks(
        this Model model, IEnumerable<IntervalVar> intervals, WorkCalendar calendar, string? name = null) =>
        AddEach(model, intervals, task => new NoCrossingBreaks(task, calendar), name);

    /// <summary>Creates an interval that pauses over a calendar's breaks: its length is its work plus the breaks inside it.</summary>
    /// <param name="model">The model.</param>
    /// <param name="name">Its name in messages and charts.</param>
    /// <param name="work">The number of open units that it needs.</param>
    /// <param name="calendar">When it makes progress.</param>
    /// <param name="release">The earliest start.</param>
    /// <param name="deadline">The latest end, if there is one.</param>
    /// <param name="presence">Makes it optional: it takes place exactly when this is true.</param>
    public static IntervalVar NewPausingInterval(
        this Model model, string name, long work, WorkCalendar calendar, long release = 0, long? deadline = null, BoolVar? presence = null)
    {
        ArgumentNullException.ThrowIfNull(calendar);
        var task = model.NewElasticInterval(name, minLength: work, maxLength: null, release, deadline, presence);
        model.Add(new PauseOverBreaks(task, calendar, work));
        return task;
    }

    /// <summary>Each task gets a constraint of its own, so that a conflict names just the tasks that are part of it.</summary>
    static void AddEach(Model model, IEnumerable<IntervalVar> intervals, Func<IntervalVar, Constraint> ruleFor, string? name)
    {
        foreach (var (task, rule) in intervals.Select(task => (task, ruleFor(task))).ToArray())
        {
            model.Add(rule, name is null ? null : $"{name} for {task}");
        }
    }
}
