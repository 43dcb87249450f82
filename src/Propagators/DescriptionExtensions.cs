using CpEngine.Structure;

namespace CpEngine.Extending;

/// <summary>The words of a <see cref="Description"/> that take setups, calendars and changing capacities.</summary>
public static class DescriptionExtensions
{
    /// <summary>
    /// The tasks run one at a time with setups between them, as in <see cref="NoOverlapWithSetups"/>.
    /// </summary>
    public static void Sequence(this Description description, IEnumerable<IntervalVar> tasks, SetupTimes setups) =>
        description.Sequence(tasks, (ISetups)setups);

    /// <summary>
    /// The demands of the running tasks stay within a capacity, which may be a <see cref="StepFunction"/>.
    /// </summary>
    public static void Resource(
        this Description description, IEnumerable<(IntervalVar Task, IntVar Demand)> uses, ResourceLimit capacity)
    {
        ArgumentNullException.ThrowIfNull(capacity);
        var profile = capacity.Profile;
        var pieces = Enumerable.Range(0, profile.PieceCount).Select(i => (profile.StartOf(i), profile.ValueOf(i)));
        description.Resource(uses, capacity.Level, [.. pieces]);
    }

    /// <summary>A task that is present starts while a calendar is open.</summary>
    public static void NoStartInBreaks(this Description description, IntervalVar task, WorkCalendar calendar) =>
        description.Calendar(task, calendar, CalendarRule.NoStartInBreaks);

    /// <summary>A task that is present occupies no time of a break.</summary>
    public static void NoCrossingBreaks(this Description description, IntervalVar task, WorkCalendar calendar) =>
        description.Calendar(task, calendar, CalendarRule.NoCrossingBreaks);

    /// <summary>A task that is present does an amount of work, as in <see cref="CpEngine.PauseOverBreaks"/>.</summary>
    public static void PauseOverBreaks(
        this Description description, IntervalVar task, WorkCalendar calendar, long work) =>
        description.Calendar(task, calendar, CalendarRule.PausesOverBreaks, work);

    /// <summary>The built-in constraint that means what a word does.</summary>
    internal static Constraint ConstraintFor(Fact fact) => fact switch
    {
        ResourceFact { Setups: SetupTimes setups } machine => new NoOverlapWithSetups(machine.Tasks, setups),
        ResourceFact { Demands: null } machine => new NoOverlap(machine.Tasks, machine.IsStrict),
        ResourceFact { Demands: { } demands } resource => new Cumulative(
            resource.Tasks.Zip(demands),
            resource.Profile.Length == 1 ? resource.Level : (ResourceLimit)StepFunction.Of(resource.Profile)),
        ChoiceFact(var task, var options) => new Alternative(task, options),
        SpanFact(var whole, var parts) => new IntervalSpan(whole, parts),
        StockFact(var changes, var min, var max, var initial) => new Reservoir(changes, min, max, initial),
        CalendarFact(var task, WorkCalendar calendar, var rule, var work) => rule switch
        {
            CalendarRule.NoStartInBreaks => new NoStartInBreaks(task, calendar),
            CalendarRule.NoCrossingBreaks => new NoCrossingBreaks(task, calendar),
            _ => new PauseOverBreaks(task, calendar, work),
        },
        DerivedFact derived => new DerivedCheck(derived),
        _ => throw new NotSupportedException($"{fact} has no constraint."),
    };
}
