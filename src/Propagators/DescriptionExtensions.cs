using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine.Extending;

/// <summary>The words of a <see cref="Description"/> for setups, states, calendars and changing capacities.</summary>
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
        description.Resource(uses, capacity.Level, capacity.Profile.Pieces);
    }

    /// <summary>Tasks overlap only if they have the same state, as in <see cref="SameState"/>.</summary>
    /// <param name="description">The description.</param>
    /// <param name="tasks">Each task with its state, a number from 0.</param>
    /// <param name="changeovers">At [a][b], the least time from a task in state a to any later one in state b.</param>
    public static void States(
        this Description description,
        IEnumerable<(IntervalVar Task, int State)> tasks,
        IEnumerable<IEnumerable<long>>? changeovers = null) =>
        new SameState(tasks, changeovers).AddWordTo(description);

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
            resource.Tasks.Zip(demands), LimitOf(resource.Level, resource.Profile)),
        PausingResourceFact(var tasks, var demands, var calendars, var level, var profile) =>
            new PausingCumulative(tasks.Zip(demands, calendars.Cast<WorkCalendar>()), LimitOf(level, profile)),
        StateFact(var tasks, var states, var changeovers) => SameState.Of([.. tasks.Zip(states)], changeovers),
        BatchFact(var tasks, var families, var sizes, var room, _) => new Batches(tasks.Zip(families, sizes), room),
        SpeedFact(var task, var speed, var work) => new WorkAtSpeed(task, speed, work),
        ChoiceFact(var task, var options) => new Alternative(task, options),
        SpanFact(var whole, var parts) => new IntervalSpan(whole, parts),
        StockFact(var changes, var min, var max, var initial) => new Reservoir(changes, min, max, initial),
        CalendarFact(var task, WorkCalendar calendar, var rule, var work) => rule switch
        {
            CalendarRule.NoStartInBreaks => new NoStartInBreaks(task, calendar),
            CalendarRule.NoCrossingBreaks => new NoCrossingBreaks(task, calendar),
            _ => new PauseOverBreaks(task, calendar, work),
        },
        SetupCostFact(var tasks, SetupTimes costs, _, var total) =>
            new SetupCostRule(Lineup.Of(tasks, null), costs, total),
        SetupWorkFact(var tasks, SetupTimes setups, WorkCalendar calendar, var intervals) =>
            new SetupWorkRule(Lineup.Of(tasks, setups), calendar, intervals),
        SameOrderFact(var machines) => new SameOrderRule(Array.ConvertAll(machines, tasks => Lineup.Of(tasks, null))),
        NeighbourFact(var tasks, var nodes, var isNext) => new NeighbourRule(Lineup.Of(tasks, null), nodes, isNext),
        DerivedFact derived => new DerivedCheck(derived),
        _ => throw new NotSupportedException($"{fact} has no constraint."),
    };

    static ResourceLimit LimitOf(IntVar level, (long Start, long Value)[] profile) =>
        profile.Length == 1 ? level : (ResourceLimit)StepFunction.Of(profile);
}
