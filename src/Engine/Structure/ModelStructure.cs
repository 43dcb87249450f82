using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Structure;

/// <summary>
/// The one reading of a model: all that its constraints imply, in the words of <see cref="Description"/>. Every fact
/// holds in every solution. Workers share it, and nobody changes it.
/// </summary>
/// <remarks>
/// Collecting the words is one pass over the constraints. What is derived from them is made when first asked for, so a
/// model pays only for the strategies that it uses.
/// </remarks>
internal sealed class ModelStructure
{
    readonly RuleReader rules;
    readonly Lazy<PairwiseMachines> pairwise;
    readonly Lazy<ResourceFact[]> resources;
    readonly Lazy<LinearFacts> linear;
    readonly Lazy<Incidence> incidence;
    readonly Lazy<long> timedEntries;

    public ModelStructure(ModelSnapshot model, StopSignal stop)
    {
        (Model, rules) = (model, new(model, stop));
        pairwise = new(() => new(this, stop));
        resources = new(() => [.. StatedResources.Select(Settled), .. Pairwise.Machines]);
        linear = new(() => new LinearReader(this, stop).Read(rules.Comparisons));
        timedEntries = new(CountTimedEntries);
        incidence = new(() => new(this, stop));
    }

    public ModelSnapshot Model { get; }

    /// <summary>
    /// The model's constraints, with conjunctions taken apart. Together they mean what the model does.
    /// </summary>
    public IReadOnlyList<AddedConstraint> Rules => rules.Rules;

    /// <summary>The sequences and resources that some constraint describes.</summary>
    public IReadOnlyList<ResourceFact> StatedResources => rules.Resources;

    /// <summary>
    /// Those, and then the machines that are written pair by pair. A length, a demand or a capacity that comparisons
    /// leave one value is that number here, so a task may be a stand-in that shares only its start with the model's.
    /// </summary>
    public IReadOnlyList<ResourceFact> Resources => resources.Value;

    /// <summary>The model's intervals whose length is a variable.</summary>
    public IntervalVar[] ElasticIntervals =>
        field ??= Array.FindAll(Model.Intervals, interval => interval.Length.Info is not null);

    public IReadOnlyList<ChoiceFact> Choices => rules.Choices;

    public IReadOnlyList<SpanFact> Spans => rules.Spans;

    public IReadOnlyList<CalendarFact> Calendars => rules.Calendars;

    public IReadOnlyList<StockFact> Stocks => rules.Stocks;

    public IReadOnlyList<SetupCostFact> SetupCosts => rules.SetupCosts;

    public IReadOnlyList<SetupWorkFact> SetupWorks => rules.SetupWorks;

    public IReadOnlyList<SameOrderFact> SameOrders => rules.SameOrders;

    public IReadOnlyList<DerivedFact> Derived => rules.Derived;

    /// <summary>Whether there are speeds, states, batches or resources that pauses free.</summary>
    public bool HasOtherFacts => rules.Others.Count > 0;

    public IEnumerable<NeighbourFact> Neighbours => rules.Others.OfType<NeighbourFact>();

    public IEnumerable<SpeedFact> Speeds => rules.Others.OfType<SpeedFact>();

    public IEnumerable<StateFact> States => rules.Others.OfType<StateFact>();

    public IEnumerable<BatchFact> Batches => rules.Others.OfType<BatchFact>();

    public IEnumerable<PausingResourceFact> PausingResources => rules.Others.OfType<PausingResourceFact>();

    /// <summary>What constraints have said for the linear relaxation alone.</summary>
    public IReadOnlyList<RelaxedFact> Relaxed => rules.Relaxed;

    /// <summary>The disjunctions, each as its alternatives.</summary>
    public ClauseList Clauses => rules.Clauses;

    /// <summary>The Boolean variables that are true exactly when a constraint holds.</summary>
    public IReadOnlyList<(BoolVar Flag, Constraint Meaning)> Reifications => rules.Reifications;

    /// <summary>
    /// The constraints, other than comparisons and logic, that mean more than their descriptions say.
    /// </summary>
    public IReadOnlyList<Constraint> Residue => rules.Residue;

    public PairwiseMachines Pairwise => pairwise.Value;

    /// <summary>The bounds, differences, sums and costs.</summary>
    public LinearFacts Linear => linear.Value;

    /// <summary>The entries of all elements whose index is an interval's time, in sums and in the first cost.</summary>
    public long TimedEntries => timedEntries.Value;

    /// <summary>Which variables share rules, and which tasks share resources.</summary>
    public Incidence Incidence => incidence.Value;

    /// <summary>The structure of the model that a worker is translating.</summary>
    public static ModelStructure Of(Setup setup) => setup.Model.ReadStructure(setup.State.Stop);

    /// <summary>Whether a constraint is the source of one of the <see cref="StatedResources"/>.</summary>
    public bool HasResourceFrom(Constraint constraint) => rules.ResourceSources.Contains(constraint);

    long CountTimedEntries() => Model.Intervals.Length == 0 ? 0
        : Linear.Sums.SelectMany(sum => sum.Form.Terms).Concat(Linear.Cost?.Terms ?? []).Sum(term =>
            term.Atom is FunctionExpr { Function: Function.Element, Operands: [IntVar { Info.Interval: not null }, ..] }
                element
                ? (long)element.Operands.Length
                : 0);

    ResourceFact Settled(ResourceFact resource) => resource with
    {
        Tasks = ElasticIntervals.Length == 0 ? resource.Tasks : Array.ConvertAll(resource.Tasks, Settled),
        Demands = resource.Demands is { } demands ? Array.ConvertAll(demands, Settled) : null,
        Level = Settled(resource.Level),
    };

    IntervalVar Settled(IntervalVar task) =>
        task is { IsOptional: false, Length.Info: not null } && Settled(task.Length) is { Info: null } length
            ? new(task.Model, task.Name, task.Start, length, task.Start + length.Offset, task.Presence)
            : task;

    IntVar Settled(IntVar amount) =>
        amount.Info is not null && Linear.BoundsOf(amount) is var (min, max) && min == max ? min : amount;
}
