using CpEngine.Extending;
using CpEngine.Portfolio;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Neighbourhoods;

/// <summary>
/// Large-neighbourhood search: frees a part of a good solution and searches that part exactly. It also repairs near-solutions.
/// </summary>
/// <remarks>
/// It has an engine state of its own, with no bound on the cost at the root, so that it can move between equally good solutions.
/// </remarks>
internal sealed class NeighbourhoodSearch(Worker worker) : Strategy(worker, "neighbourhood search")
{
    /// <summary>A move is given up after this many conflicts.</summary>
    const int MoveConflicts = 100;

    /// <summary>Or after this much work, and more for each variable, since all of them have to be fixed again.</summary>
    const long MoveWork = 2_000_000;

    const long MoveWorkPerVariable = 10_000;

    /// <summary>A move checks its count of conflicts after this much work.</summary>
    const int Step = 50_000;

    /// <summary>After each such number of fruitless moves, one may keep the cost as it is, to walk along a plateau.</summary>
    const int PlateauPeriod = 6;

    /// <summary>A move's gain is measured against the average of about this many earlier ones.</summary>
    const int GainMemory = 4;

    OrderKeeper? keeper;
    Literal keeperSwitch;
    Restriction? restriction;
    Neighbourhood[] neighbourhoods = [];
    bool[] isFree = [];
    Solution? current;
    Solution? best;
    int fruitless;
    double usualGain;

    public override bool IsReady(Standing standing) => standing.Best is not null && Worker.Model.Variables.Length > 0;

    public override void Run(long budget)
    {
        var search = Prepare();
        if (restriction is null)
        {
            PrepareMoves(search);
        }

        var limit = Work + budget;
        while (Work < limit && !Worker.Stop.IsRaised && Worker.Exchange.Standing is { IsFinished: false } standing)
        {
            if (standing.Best != best)
            {
                search.Follow((current = best = standing.Best)!.Values);
            }

            Move(search, standing);
        }
    }

    /// <summary>
    /// Completes partial values, keeping all that are given; failing that, searches briefly near them for a better solution than the best.
    /// </summary>
    public Solution? Repair(long[] values, Strategy payer)
    {
        var before = Work;
        var search = Prepare();
        search.Follow(values, keepsTimes: true);
        keeper!.Clear();
        best = null;
        var solution = Attempt(search, null, () => Pin(search, values)).Solution ?? Attempt(search, null, () => Improve(search)).Solution;
        var spent = Work - before;
        AddWork(-spent);
        payer.AddWork(spent);
        return solution;
    }

    void Pin(TreeSearch search, long[] values)
    {
        foreach (var variable in Worker.Model.Variables.Where(variable => values[variable.Index] != Assignment.Unset))
        {
            search.Require(variable.Variable.AtLeast(values[variable.Index]));
            search.Require(variable.Variable.AtMost(values[variable.Index]));
        }
    }

    void Improve(TreeSearch search)
    {
        if (Worker.Exchange.Standing is { Best: not null, IsFinished: false } standing)
        {
            BoundCosts(search, standing, gain: 1);
        }
    }

    static void BoundCosts(TreeSearch search, Standing standing, int gain)
    {
        for (var stage = 0; stage <= standing.Stage; stage++)
        {
            search.Require(search.Model.Costs[stage].AtMost(standing.Costs[stage] - (stage == standing.Stage ? gain : 0)));
        }
    }

    void Move(TreeSearch search, Standing standing)
    {
        var before = Work;
        var neighbourhood = neighbourhoods.MaxBy(candidate => candidate.Promise)!;
        var isPlateau = ++fruitless % PlateauPeriod == 0;
        neighbourhood.Choose(current!, isFree);
        var (solution, wasExhausted) = Attempt(search, standing.Stage, () =>
        {
            BoundCosts(search, standing, isPlateau ? 0 : 1);
            restriction!.Apply(search, current!, isFree, neighbourhood.PinsTimes);
            if (isPlateau)
            {
                search.Guide.Scramble(isFree, Worker.Random);
            }
        });

        var hasImproved = solution is not null && Offer(solution);
        fruitless = hasImproved ? 0 : fruitless;
        if (isPlateau && !hasImproved)
        {
            search.Follow((current = solution ?? current)!.Values);
        }

        Array.ForEach(neighbourhoods, other => other.Fade());
        var gain = hasImproved
            ? standing.Costs[standing.Stage] - (double)Standing.CostsOf(solution!, Worker.Model.Objectives)[standing.Stage]
            : 0;
        usualGain += hasImproved ? (gain - usualGain) / GainMemory : 0;
        neighbourhood.Record(wasExhausted, gain / Math.Max(1, usualGain), Work - before);
    }

    /// <summary>Searches briefly within a scope that <paramref name="restrict"/> fills.</summary>
    /// <remarks>Given a stage, it goes on after a solution, and bisects on that stage's cost.</remarks>
    (Solution? Solution, bool WasExhausted) Attempt(TreeSearch search, int? stage, Action restrict)
    {
        if (!search.OpenScope())
        {
            AddWork(Step);
            return (null, true);
        }

        var workLimit = Work + MoveWork + (MoveWorkPerVariable * Worker.Model.Variables.Length);
        restrict();
        var (conflictLimit, outcome, found) = (search.Conflicts + MoveConflicts, Outcome.Paused, (Solution?)null);
        while (outcome != Outcome.Exhausted && search.Conflicts < conflictLimit && Work < workLimit && !Worker.Stop.IsRaised)
        {
            outcome = search.Run(search.Model.State.Trail.Work + Step);
            found = outcome == Outcome.Solution ? search.Solution : found;
            if (found is not null && stage is null)
            {
                break;
            }

            if (found is not null && outcome is (Outcome.Solution or Outcome.Restarted))
            {
                Bisect(search, stage!.Value, found);
            }
        }

        search.CloseScope();
        return (found, outcome == Outcome.Exhausted);
    }

    void Bisect(TreeSearch search, int stage, Solution found)
    {
        var (objective, cost) = (Worker.Model.Objectives[stage], search.Model.Costs[stage]);
        var value = objective.Orient(found[objective.Expression]);
        search.Require(cost.AtMost(value - 1));
        search.Probe = cost.AtMost(value - 1 - ((value - search.Model.Setup.Min(cost)) / 2));
    }

    TreeSearch Prepare() =>
        Search ??= new(WorkerModel.Build(Worker.Model, Worker.Stop, extend: AddKeeper), new() { IsGreedy = true }, Worker.Random);

    void AddKeeper(Setup setup)
    {
        keeper = new(Array.ConvertAll(Worker.Model.Intervals, interval => (IntervalView)interval));
        keeper.Clear();
        using var scope = setup.When(keeperSwitch = setup.NewBoolean());
        setup.Add(keeper);
    }

    void PrepareMoves(TreeSearch search)
    {
        var layout = new ModelLayout(Worker.Model, search.Model.Setup.Posted, Worker.Stop);
        restriction = new(search.Model, layout, keeper!, keeperSwitch, Worker.Random);
        isFree = new bool[search.Model.State.Trail.VariableCount];
        var kinds = Enum.GetValues<NeighbourhoodKind>().Where(kind => kind switch
        {
            NeighbourhoodKind.TimeWindow => Worker.Model.Intervals.Length > 0,
            NeighbourhoodKind.Resources => layout.Resources.Length > 2,
            _ => true,
        });
        bool[] pinnings = Worker.Model.Intervals.Length > 0 ? [false, true] : [false];
        neighbourhoods =
            [.. from kind in kinds from pins in pinnings select new Neighbourhood(kind, pins, Worker.Model, layout, Worker.Random)];
    }
}
