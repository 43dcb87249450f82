using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Portfolio;
using CpEngine.Tree;

namespace CpEngine.Relaxing;

/// <summary>What a relaxation does about the decisions while its point is fractional.</summary>
internal enum Steering
{
    /// <summary>It rounds up what is nearest to true, for solutions.</summary>
    Dive,

    /// <summary>It splits what should raise the bound most, for the proof.</summary>
    Split,

    /// <summary>It leaves the choice to the conflicts, and only turns it towards the point.</summary>
    Turn,
}

/// <summary>The linear relaxation of an engine state, solved at each node of a tree search after propagation.</summary>
internal sealed class Relaxation : INodeAdvisor
{
    /// <summary>Filtering and propagation could feed each other for ever, so a node gets only so many solves.</summary>
    const int SolvesPerNode = 6, SolvesPerRootVisit = 20;

    /// <summary>The first visit to the root ends after this much work, about a second, whatever is left.</summary>
    const long MaxRootWork = 100_000_000;

    const int LeastColumnsToRenew = 100;

    readonly Trail trail;
    readonly IntView cost;
    readonly SumFilter filter;
    readonly Combination combination;
    readonly PointBrancher brancher;
    readonly CutLoop cuts;
    readonly long rootDeadline;
    int solves;

    /// <summary>Reads the rows of a state from <see cref="Translate"/>, once that has propagated at its root.</summary>
    public Relaxation(WorkerModel model, IntView cost, bool isLight = false)
    {
        IsLight = isLight;
        (trail, filter, this.cost) = (model.State.Trail, (SumFilter)model.Setup.Shared[typeof(SumFilter)], cost);
        var (pool, found, columns) = (new RowPool(), new List<Row>(), new ColumnTable(trail));
        var rows =
            new RowWriter(model.State, columns, row => (columns.IsSealed ? found.Add : (Action<Row>)pool.Add)(row));
        if (!trail.IsFixed(cost.Variable))
        {
            columns.Ensure(columns.IntegerOf(cost.Variable));
        }

        var reader = new StateRows(model, rows, pool);
        (isLight ? reader.ReadSums : (Action)reader.ReadConstraints)();
        var separators = isLight ? [] : new ResourceReader(model, rows, cost).Separators();
        reader.ReadValues();
        columns.IsSealed = true;
        var isTime = BranchingVariables.Times(model);
        (Program, ModelRows) = (new(trail, columns, pool.Rows, cost, isTime), pool.Rows);
        separators.AddRange(rows.Tours.Select(arcs => new SubtourCuts(arcs, rows, trail)));
        separators.Add(new CliqueCuts(pool.Rows, Program, trail));
        combination = new(Program.Columns.Length, trail);
        cuts = new(Program, new(Program, pool, trail), separators, new RoundingCuts(combination, trail), found, trail);
        brancher = new(model.State, Program, isTime);
        rootDeadline = trail.Work + MaxRootWork;
    }

    public LinearProgram Program { get; }

    /// <summary>Whether it has only the sums, and none of the logic.</summary>
    public bool IsLight { get; }

    /// <summary>Whether a solve has ever come to its end.</summary>
    public bool HasPoint { get; private set; }

    /// <summary>The rows that are no cuts, in the simplex or not.</summary>
    public IReadOnlyList<Row> ModelRows { get; }

    /// <summary>Whether it is still adding rows on its first visit to the root.</summary>
    public bool IsStarting { get; private set; } = true;

    /// <summary>The highest cost that a solve at the root has reached.</summary>
    public double RootObjective { get; set; } = double.NegativeInfinity;

    /// <summary>The number of nodes that it has refuted.</summary>
    public long Failures { get; set; }

    public Steering Steering { get; set; }

    /// <summary>
    /// Whether half of its columns have been fixed at the root, so that a new one would be much quicker.
    /// </summary>
    public bool IsOutdated => !IsStarting && Program.Columns.Length >= LeastColumnsToRenew
        && 2 * Program.Bounds.AtRoot.Count(bounds => bounds.Min == bounds.Max) > Program.Columns.Length;

    /// <summary>The least cost that is ruled out.</summary>
    double Cutoff => cost.Offset - trail.Lower[cost.Side ^ 1] + 1.0;

    /// <summary>Builds an engine state that can have a relaxation.</summary>
    public static WorkerModel Translate(ModelSnapshot model, StopSignal stop, bool isRootOnly = false) =>
        WorkerModel.Build(
            model,
            stop,
            isBrief: isRootOnly,
            prepare: setup => (setup.RowSources, setup.IsRootOnly) = ([], isRootOnly),
            extend: setup =>
            {
                setup.RowSources!.Add(new DescribedRows(setup));
                setup.Shared[typeof(SumFilter)] = new SumFilter(setup);
            });

    public Step? Examine()
    {
        Program.Synchronize();
        if (Program.IsSolved || solves++ >= (trail.Level == 0 ? SolvesPerRootVisit : SolvesPerNode))
        {
            IsStarting = false;
            return null;
        }

        var (events, outcome) = (trail.Count, Program.Solve(Scheduler.TurnWork));
        brancher.Learn(outcome is SimplexOutcome.Infeasible or SimplexOutcome.CutOff ? Cutoff : Program.Objective);
        combination.Imply(Program.Certificate(outcome));
        if (!filter.Filter(combination, Program))
        {
            Failures++;
            return Step.Failure;
        }

        HasPoint |= outcome == SimplexOutcome.Optimal;
        if (trail.Level == 0 && Program.Objective > RootObjective)
        {
            RootObjective = Program.Objective;
        }

        var goesOn = GoesOn(outcome) || trail.Count > events;
        IsStarting &= goesOn;
        return goesOn ? Step.Inference : null;
    }

    public Literal Revise(Literal decision)
    {
        solves = 0;
        return !Program.IsSolved ? decision
            : (Steering == Steering.Dive ? brancher.Dive() : Steering == Steering.Split ? brancher.Split() : null)
                ?? brancher.Turn(decision);
    }

    public void Backtrack(int level)
    {
        solves = 0;
        Program.Bounds.Backtrack();
        filter.Backtrack(level);
        brancher.Backtrack();
    }

    /// <summary>Changes the rows if that is due, and says whether there is more to solve at this node.</summary>
    bool GoesOn(SimplexOutcome outcome)
    {
        if (!IsStarting || trail.Work >= rootDeadline)
        {
            return outcome == SimplexOutcome.Unfinished
                || (outcome == SimplexOutcome.Optimal && cuts.Advance(brancher.IsWhole()));
        }

        // Until there is a solution, the cutoff may be anything.
        var gap = Math.Min(Cutoff - Program.Objective, 1 + Math.Abs(Program.Objective));
        var goesOn = outcome == SimplexOutcome.Unfinished
            || (outcome == SimplexOutcome.Optimal && cuts.AdvanceFirst(gap));
        solves = goesOn ? 0 : solves;
        return goesOn;
    }
}
