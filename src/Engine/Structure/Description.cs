using CpEngine.Structure;
using CpEngine.Translation;

namespace CpEngine.Extending;

/// <summary>
/// The vocabulary in which a constraint says what it implies. Local search, neighbourhoods, branching and the bounds
/// know a model through descriptions alone.
/// </summary>
/// <remarks>
/// Each word must hold in every assignment that satisfies the constraint. That is trusted: a description that excludes
/// a solution gives a false "optimal" or "infeasible". Saying too little only costs speed.
/// The words for setups, states, calendars and changing capacities are in <c>DescriptionExtensions</c>.
/// </remarks>
public sealed class Description
{
    /// <summary>Descriptions that imply each other to this depth are taken to go on for ever.</summary>
    const int MostDepth = 128;

    readonly Constraint source;

    Description(Constraint source) => this.source = source;

    /// <summary>Whether the words are all of the constraint's meaning: whatever meets them satisfies it.</summary>
    /// <remarks>It has no effect beside <see cref="Rows"/>, <see cref="Distinct"/> or <see cref="Tour"/>.</remarks>
    public bool IsComplete { get; set; }

    internal List<Fact> Facts { get; } = [];

    internal List<Constraint> Implied { get; } = [];

    internal List<RelaxedFact> Relaxed { get; } = [];

    /// <summary>Another constraint holds: a comparison, a formula, or one that describes itself in turn.</summary>
    public void Implies(Constraint consequence)
    {
        Require(consequence is not null, "a constraint is null");
        Require(consequence != source, "it implies itself");
        CheckOwner(consequence);
        if (consequence.Facts.MayOverflow)
        {
            throw new OverflowException($"In the description of '{source}', '{consequence}' could overflow.");
        }

        Implied.Add(consequence);
    }

    /// <summary>One time follows another by a lag, unless either belongs to an absent interval.</summary>
    /// <param name="from">The time from which the lag counts.</param>
    /// <param name="to">The time to which it counts.</param>
    /// <param name="atLeast">The least value of <paramref name="to"/> − <paramref name="from"/>, of any sign.</param>
    /// <param name="atMost">Its greatest value, if there is one.</param>
    public void Difference(IntVar from, IntVar to, long atLeast = 0, long? atMost = null)
    {
        Require(from is not null && to is not null, "a time is null");
        Implies(atLeast == atMost ? from + atLeast == to : from + atLeast <= to);
        if (atMost is { } most && most != atLeast)
        {
            Implies(to <= from + most);
        }
    }

    /// <summary>
    /// A variable is at least a cost, so an objective that counts the one is seen to count the other.
    /// </summary>
    /// <param name="total">The variable.</param>
    /// <param name="atLeast">Best a weighted sum of ends, presences and terms like <c>Max(0, end - due)</c>.</param>
    public void Cost(IntVar total, Expr atLeast)
    {
        Require(total is not null && atLeast is not null, "a cost is null");
        Implies(total >= atLeast);
    }

    /// <summary>The tasks that are present run one at a time.</summary>
    /// <param name="tasks">The tasks.</param>
    /// <param name="isStrict">Whether a task of length 0 is kept out of the inside of others too.</param>
    public void Sequence(IEnumerable<IntervalVar> tasks, bool isStrict = false) =>
        Facts.Add(new ResourceFact(source, Listed(tasks)) { IsStrict = isStrict });

    /// <summary>At no time do the demands of the running tasks add up to more than a capacity.</summary>
    /// <param name="uses">Each task, and what it takes while it runs: never negative.</param>
    /// <param name="capacity">A number or a variable.</param>
    public void Resource(IEnumerable<(IntervalVar Task, IntVar Demand)> uses, IntVar capacity) =>
        Resource(uses, capacity, ResourceFact.Flat);

    /// <summary>
    /// A task that is present runs as exactly one of its options. One that is absent has none present.
    /// </summary>
    public void Choice(IntervalVar task, IEnumerable<IntervalVar> options) =>
        Facts.Add(new ChoiceFact(Checked(task), Listed(options)));

    /// <summary>
    /// An interval runs from the first start to the last end of its present parts; with none it is absent.
    /// </summary>
    public void Span(IntervalVar whole, IEnumerable<IntervalVar> parts) =>
        Facts.Add(new SpanFact(Checked(whole), Listed(parts)));

    /// <summary>A stock stays within limits at all times. Changes at one time offset each other.</summary>
    /// <param name="changes">
    /// When the level changes, and by how much. Those of an absent interval do not happen.
    /// </param>
    /// <param name="min">The lowest level.</param>
    /// <param name="max">The highest level, if there is one.</param>
    /// <param name="initial">The level before the first change.</param>
    public void Stock(IEnumerable<(IntVar Time, long Change)> changes, long min = 0, long? max = null, long initial = 0)
    {
        Require(changes is not null, "the changes of a stock are null");
        Require(initial >= min && !(initial > max), "the initial level of a stock is outside its limits");
        (IntVar Time, long Change)[] listed = [.. changes];
        Array.ForEach(listed, change => CheckOwner(change.Time));
        Facts.Add(new StockFact(listed, min, max ?? long.MaxValue, initial));
    }

    /// <summary>Linear comparisons hold. They serve the linear relaxation, and need not be enforced.</summary>
    /// <param name="comparisons">
    /// Makes them, if a relaxation is ever built. Each compares sums of variables and of truth values such as
    /// <c>x == 3</c>, in any way but <c>!=</c>. It may be called more than once, and from any thread.
    /// </param>
    public void Rows(Func<IEnumerable<Constraint>> comparisons)
    {
        Require(comparisons is not null, "the rows are null");
        Relaxed.Add(new RowsFact(() => comparisons().Select(CheckedRow)));
    }

    /// <summary>No two values are equal. It serves the linear relaxation, and need not be enforced.</summary>
    public void Distinct(IEnumerable<Expr> values) => Relaxed.Add(new DistinctFact(Listed(values)));

    /// <summary>
    /// The nodes from 0 that are not their own successors form one round trip, or there are none. It serves the linear
    /// relaxation, and need not be enforced.
    /// </summary>
    /// <param name="successors">For each node, the one that comes next.</param>
    public void Tour(IEnumerable<Expr> successors) => Relaxed.Add(new TourFact(Listed(successors)));

    /// <summary>What a constraint implies while its operands are present.</summary>
    /// <param name="constraint">The constraint.</param>
    /// <param name="depth">The number of descriptions through which it was implied.</param>
    internal static Description Of(Constraint constraint, int depth = 0)
    {
        var description = new Description(constraint);
        description.Require(depth <= MostDepth, "constraints imply one another without end, or too deeply");
        constraint.Describe(description);

        // The engine, and not the constraint, rules out a division by zero or an index out of range.
        description.IsComplete &= !Array.Exists(constraint.Operands, operand => operand.IsPartial);

        // Most searches never read the words for the relaxation, and would take the others for the whole.
        description.IsComplete &= description.Relaxed.Count == 0;
        return description;
    }

    /// <summary>What is certain of a constraint. One over an absent operand holds, whatever its words say.</summary>
    internal static Description CertainOf(Constraint constraint, int depth = 0) =>
        Array.Exists(constraint.Operands, operand => operand.IsOptional) ? new(constraint) : Of(constraint, depth);

    /// <summary>The words as the built-in constraints that mean the same.</summary>
    internal Constraint[] ToConstraints(IArithmetic library) => [.. Facts.Select(library.ConstraintFor), .. Implied];

    internal void Sequence(IEnumerable<IntervalVar> tasks, ISetups setups)
    {
        var listed = Listed(tasks);
        Require(setups is not null && setups.TaskCount == listed.Length, "the setups are not for these tasks");
        Facts.Add(new ResourceFact(source, listed) { Setups = setups });
    }

    internal void Resource(
        IEnumerable<(IntervalVar Task, IntVar Demand)> uses, IntVar level, (long Start, long Value)[] profile)
    {
        Require(uses is not null, "the uses of a resource are null");
        var listed = uses.ToArray();
        var demands = Array.ConvertAll(listed, use => use.Demand);
        foreach (var amount in demands.Append(level))
        {
            CheckOwner(amount);
            Require(!amount.IsOptional, "a demand or a capacity belongs to an optional interval");
        }

        Require(Array.TrueForAll(demands, demand => demand.LowerBound >= 0), "a demand may be negative");
        var tasks = Array.ConvertAll(listed, use => Checked(use.Task));
        Facts.Add(new ResourceFact(source, tasks) { Demands = demands, Level = level, Profile = profile });
    }

    internal void Calendar(IntervalVar task, ICalendar calendar, CalendarRule rule, long work = 0)
    {
        Require(calendar is not null, "a calendar is null");
        Require(work >= 0 && work <= Limits.MaxTime, "the work of a task is out of range");
        Facts.Add(new CalendarFact(Checked(task), calendar, rule, work));
    }

    /// <inheritdoc cref="DerivedFact"/>
    internal void Derived(
        IntVar[] variables, Func<Func<IntVar, long>, long[]> compute, IntervalVar[]? owners = null) =>
        Facts.Add(new DerivedFact(variables, compute) { Source = source, Owners = owners ?? [] });

    internal void States(IEnumerable<IntervalVar> tasks, int[] states, long[,]? changeovers) =>
        Facts.Add(new StateFact(Listed(tasks), states, changeovers));

    IntervalVar[] Listed(IEnumerable<IntervalVar> tasks)
    {
        Require(tasks is not null, "a list of tasks is null");
        IntervalVar[] listed = [.. tasks];
        foreach (var task in listed)
        {
            if (task is null || task.Model != source.Facts.Owner)
            {
                Checked(task!);
            }
        }

        return listed;
    }

    Expr[] Listed(IEnumerable<Expr> values)
    {
        Require(values is not null, "a list of values is null");
        Expr[] listed = [.. values];
        Array.ForEach(listed, CheckOwner);
        return listed;
    }

    Constraint CheckedRow(Constraint row)
    {
        Require(row is Comparison { Relation: not Relation.Different }, $"the row '{row}' is no linear comparison");
        Require(!row.Facts.MayOverflow, $"the row '{row}' could overflow");
        CheckOwner(row);
        return row;
    }

    IntervalVar Checked(IntervalVar task)
    {
        Require(task is not null, "a task is null");
        CheckOwner(task.Start);
        return task;
    }

    void CheckOwner(INode node)
    {
        Require(node is not null, "a variable is null");
        Require(
            node.Facts.Owner is null || node.Facts.Owner == source.Facts.Owner,
            "a variable is not of the model whose variables were passed to the constructor");
    }

    void Require([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
        {
            throw new ArgumentException($"In the description of '{source}', {fault}.");
        }
    }
}
