namespace CpEngine.Structure;

/// <summary>One word of a description. Differences and costs are comparisons: see <see cref="LinearFacts"/>.</summary>
internal abstract record Fact;

/// <summary>A sequence, which has no <see cref="Demands"/>, or a cumulative resource.</summary>
/// <param name="Source">The constraint that said so; null for a machine that is written pair by pair.</param>
/// <param name="Tasks">What uses it.</param>
internal sealed record ResourceFact(Constraint? Source, IntervalVar[] Tasks) : Fact
{
    /// <summary>The profile of a capacity that does not change.</summary>
    public static readonly (long Start, long Value)[] Flat = [(long.MinValue, 0)];

    static readonly IntVar One = 1;

    public IntVar[]? Demands { get; init; }

    /// <summary>The capacity at a time is this plus the <see cref="Profile"/>. One of the two is always 0.</summary>
    public IntVar Level { get; init; } = One;

    /// <summary>Pieces that cover all of time, in order.</summary>
    public (long Start, long Value)[] Profile { get; init; } = Flat;

    public ISetups? Setups { get; init; }

    /// <summary>Whether a task of length 0 may not fall inside another.</summary>
    public bool IsStrict { get; init; }

    public bool IsSequence => Demands is null;

    /// <summary>Whether the tasks that surely use it fit alone but never side by side, however that was said.</summary>
    public bool IsMachine => Demands is null || (Profile.Length == 1 && Array.TrueForAll(Demands, demand =>
        demand.LowerBound == 0 || (demand.LowerBound <= Level.UpperBound && 2 * demand.LowerBound > Level.UpperBound)));

    /// <summary>The most capacity that it can have at any time.</summary>
    public long Peak => Level.UpperBound + Profile.Max(piece => piece.Value);

    /// <summary>The tasks that are sure to take some of it while they run, each with the least that it takes.</summary>
    public IEnumerable<(IntervalVar Task, long Demand)> SureUses =>
        Tasks.Select((task, i) => (task, Demand: DemandOf(i).LowerBound)).Where(use => use.Demand > 0);

    public IntVar DemandOf(int task) => Demands?[task] ?? One;
}

/// <summary>A task that is present runs as exactly one of its options.</summary>
internal sealed record ChoiceFact(IntervalVar Task, IntervalVar[] Options) : Fact;

/// <summary>An interval covers its present parts exactly.</summary>
internal sealed record SpanFact(IntervalVar Whole, IntervalVar[] Parts) : Fact;

/// <summary>A level that changes at given times, and stays within limits.</summary>
internal sealed record StockFact((IntVar Time, long Change)[] Changes, long Min, long Max, long Initial) : Fact;

/// <summary>A task keeps to a calendar. <paramref name="Work"/> counts the open time of one that pauses.</summary>
internal sealed record CalendarFact(IntervalVar Task, ICalendar Calendar, CalendarRule Rule, long Work) : Fact;

/// <summary>
/// The tasks run one at a time, and <paramref name="Total"/> is the sum of the costs from each to the next, plus that
/// of the first. A task that is absent or has length 0 takes no part.
/// </summary>
/// <param name="Tasks">Those of the machine's <see cref="ResourceFact"/>, in the same order.</param>
/// <param name="Costs">The cost between two families.</param>
/// <param name="FirstCosts">By task: its cost if it is the first.</param>
/// <param name="Total">The sum.</param>
internal sealed record SetupCostFact(IntervalVar[] Tasks, ISetups Costs, long[]? FirstCosts, IntVar Total) : Fact;

/// <summary>
/// A machine's setups are work. Each task has an interval with its own presence, which lies between the end of the
/// previous task (or time 0) and its start, and pauses over breaks. Its work is the setup after the previous task, or
/// the first setup. That of a task of length 0 has length 0, and lies at the task's start.
/// </summary>
/// <param name="Tasks">Those of the machine's <see cref="ResourceFact"/>, in the same order.</param>
/// <param name="Setups">The machine's setups.</param>
/// <param name="Calendar">When a setup makes progress.</param>
/// <param name="Intervals">By task: its setup.</param>
internal sealed record SetupWorkFact(IntervalVar[] Tasks, ISetups Setups, ICalendar Calendar, IntervalVar[] Intervals)
    : Fact;

/// <summary>The tasks run one at a time, and each node has a variable for the next node, or the previous one.</summary>
/// <param name="Tasks">The first nodes. One that is absent or has length 0 is its own neighbour.</param>
/// <param name="Neighbours">By node. The last is a depot, which comes before the first task and after the last.</param>
/// <param name="IsNext">Whether they name the next node.</param>
internal sealed record NeighbourFact(IntervalVar[] Tasks, IntVar[] Neighbours, bool IsNext) : Fact;

/// <summary>Any two jobs run in the same order on all machines on which both take up time.</summary>
/// <param name="Machines">By machine and job: the task. Those of one machine run one at a time.</param>
internal sealed record SameOrderFact(IntervalVar[][] Machines) : Fact;

/// <summary>Variables whose values follow from the times and the presences of tasks.</summary>
/// <param name="Variables">The variables.</param>
/// <param name="Compute">Gives their values from a reader of other variables, for which a presence is 0 or 1.</param>
internal sealed record DerivedFact(IntVar[] Variables, Func<Func<IntVar, long>, long[]> Compute) : Fact
{
    /// <summary>The constraint that said so. <see cref="Compute"/> reads only its variables.</summary>
    public Constraint? Source { get; init; }

    /// <summary>
    /// The task that each of the leading variables is about. The others are about all of the source's.
    /// </summary>
    public IntervalVar[] Owners { get; init; } = [];

    /// <summary>Gives the variables their values, among those of a model by index.</summary>
    public void Write(long[] values)
    {
        var computed = Compute(variable => variable.Shown(values[variable.View.Variable]));
        foreach (var (variable, value) in Variables.Zip(computed).Where(pair => pair.First.Info is not null))
        {
            values[variable.View.Variable] = variable.Underlying(value);
        }
    }
}

internal enum CalendarRule
{
    NoStartInBreaks,
    NoCrossingBreaks,
    PausesOverBreaks,
}

/// <summary>What the searches ask of setup times. The public class lives above this project.</summary>
internal interface ISetups
{
    int TaskCount { get; }

    long Longest { get; }

    /// <summary>Whether a setup binds every later task, and not only the next.</summary>
    bool BindsAllLater { get; }

    int FamilyOf(int task);

    long BetweenFamilies(int earlier, int later);

    /// <summary>The earliest start of the machine's first task if it is of a family; null if there are none.</summary>
    long? FirstSetupOf(int family) => null;
}

/// <summary>What the searches ask of a calendar. The public class lives above this project.</summary>
internal interface ICalendar
{
    long WorkBetween(long start, long end);

    IEnumerable<(long Start, long End)> BreaksBetween(long start, long end);
}
