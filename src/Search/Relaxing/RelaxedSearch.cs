using CpEngine.Portfolio;
using CpEngine.Solving;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Relaxing;

/// <summary>
/// A tree search that solves a linear relaxation at each node: for its bound, its proofs and its dives.
/// </summary>
internal sealed class RelaxedSearch(Worker worker, SearchStyle style) : CompleteSearch(worker, "linear search")
{
    /// <summary>Where the relaxation pays, it has mostly shown it after this much work, beyond its set-up.</summary>
    const double TrialWork = 20 * Scheduler.TurnWork;

    /// <summary>One that closes none of the gap gets only this part of a trial.</summary>
    const double ShortestTrial = 0.3;

    const double TrialHope = 0.5, MostHope = 4;

    /// <summary>The root's bound is worth having even where no proof follows, and comes only at the end.</summary>
    const double RootHope = 0.3;

    /// <summary>Without a cost it has nothing to show until its first solve ends, which may refute the model.</summary>
    const double FirstPointHope = 1;

    /// <summary>Past the root, it is given up if it closes less of the gap and finds less of the conflicts.</summary>
    const double LeastStrength = 0.9, LeastFailures = 0.05;

    /// <summary>But only after this many conflicts, or this many trials.</summary>
    const int ConflictsToJudge = 100, TrialsToJudge = 2;

    /// <summary>Its conflicts are slow and worth much, so it restarts after fewer.</summary>
    const int FirstRestart = 24;

    /// <summary>Where tasks' orders take more, the tree is about those, which the relaxation cannot see.</summary>
    const long MaxOrderBytes = 4 << 20;

    const long ProbingWork = Scheduler.TurnWork;

    /// <summary>The sums alone are tried if the simplex has at least this many rows for each of them.</summary>
    const int RowsPerSum = 8;

    /// <summary>If they find one conflict in so many, their search has all the hope that its clauses give.</summary>
    const double ConflictsPerFailure = 8;

    Relaxation? relaxation;

    /// <summary>The whole relaxation, once it has been weighed against a light one.</summary>
    Relaxation? whole;
    int restarts;
    bool isGivenUp;
    bool? isSuited;

    /// <summary>Whether it gives only the bound at the root, from a lean state that is then dropped.</summary>
    bool isRootOnly;

    /// <summary>The bound that propagation alone gives.</summary>
    long plainBound;
    long setupWork;

    public override long SetupWork => Search is not null || IsProving ? 0
        : Worker.HasLargeStates ? 4 * SetupEstimates.Translation(Worker.Structure)
        : 2 * SetupEstimates.Build(Worker.Structure);

    public override bool IsProving => Worker.Options.ForcesRelaxation;

    bool IsSuited => isSuited ??= IsProving || Suits(Worker.Structure);

    /// <summary>Its work since the set-up, in trials.</summary>
    double Age => Search is null ? 0 : (Search.Model.State.Trail.Work - setupWork) / (TrialWork + setupWork);

    /// <summary>The part of the conflicts that the relaxation has found.</summary>
    double FailureShare => relaxation is null ? 0 : relaxation.Failures / (10.0 + Search!.Conflicts);

    /// <summary>Whether it has given its bound at the root, and has no more to give.</summary>
    bool IsSpent => relaxation is { IsStarting: false } && !IsProving && (isRootOnly
        || ((Search!.Conflicts >= ConflictsToJudge || Age > TrialsToJudge)
            && FailureShare < LeastFailures && Strength(Worker.Standing) < LeastStrength));

    /// <summary>Whether a model has anything that a relaxation knows more of than propagation does.</summary>
    public static bool Suits(ModelStructure structure) =>
        structure.Choices.Count > 0 || structure.Relaxed.Count > 0 || structure.Linear.Cost is { Terms.Count: > 1 }
        || structure.Linear.Sums.Any(sum => sum.Form.Terms.Count > 3) || structure.SetupCosts.Count > 0
        || structure.Model.Objectives.Length > 1;

    public override bool IsReady(Standing standing)
    {
        if (standing.IsFinished)
        {
            return false;
        }

        if (standing.Stage != Stage)
        {
            Begin(standing.Stage);
            relaxation = whole = null;
            isGivenUp = !IsProving && SetupEstimates.IsLargeAtRoot(Worker.Structure);
        }

        // Times are bounded only by a first schedule, which other strategies find sooner.
        return !isGivenUp
            && (IsProving || Worker.Model.Intervals.Length == 0 || (standing.Best is not null && IsSuited));
    }

    /// <summary>It is on trial at first. Then it counts what the root's bound closes, and what it refutes.</summary>
    public override double Hope(Standing standing)
    {
        var strength = Strength(standing);
        var cube = strength * strength * strength;
        var age = Age / (ShortestTrial + strength);

        // Until there are conflicts, half of them are put down to it.
        var failures = relaxation is null ? 0 : (relaxation.Failures + 5) / (10.0 + Search!.Conflicts);
        var least = relaxation switch
        {
            { IsStarting: true, HasPoint: false, Program.Goal: < 0 } => FirstPointHope,
            { IsStarting: true } when strength > 0 || Worker.Model.Intervals.Length > 0 => RootHope,
            _ => 0,
        };
        return Math.Max(TrialHope / (1 + (age * age)), least) + (MostHope * cube * cube * failures)
            + (relaxation is { IsLight: true } ? LightHope(standing) : 0);
    }

    public override void Run(long budget)
    {
        // A model without intervals is read only now, so that an easy one never is.
        if (!IsSuited)
        {
            isGivenUp = true;
            return;
        }

        Explore(Search ?? Prepare(), budget);
        if (relaxation is { IsStarting: false } && !isRootOnly && Worker.Standing is { Best: not null } standing
            && standing.Stage == Stage && !standing.IsFinished)
        {
            ChooseRows(Search!, relaxation, standing.Costs[Stage]);
        }

        if (IsSpent || relaxation is { Program.IsTooDense: true })
        {
            DropSearch();
            (relaxation, whole, isGivenUp) = (null, null, true);
        }
    }

    protected override void Steer(TreeSearch search, Standing standing, bool isNew)
    {
        if (relaxation is not { IsStarting: false })
        {
            return;
        }

        if (relaxation.IsOutdated && search.SettleRoot())
        {
            var cost = search.Model.Costs.ElementAtOrDefault(Stage);
            Use(new(search.Model, cost, relaxation.IsLight) { RootObjective = relaxation.RootObjective });
        }

        relaxation.Steering = (Steering)(++restarts % 3);
        if (standing.Best is not null)
        {
            Aim(search, standing, isNew);
        }
    }

    /// <summary>Its nodes cost little more than those of the plain tree search, so it is judged like that.</summary>
    double LightHope(Standing standing) => (ProofForecast.FromClauses(Search, standing) ?? 0)
        * MostHope * Math.Min(1, ConflictsPerFailure * FailureShare);

    /// <summary>
    /// The rows of logic are many, and make each node slow. A few sums serve better for as long as they give most of
    /// the rise in the bound, and the other rows close less than half of the gap that is left.
    /// </summary>
    void ChooseRows(TreeSearch search, Relaxation current, long best)
    {
        if (whole is null)
        {
            whole = current;
            if (Suffices(whole.RootObjective) && search.SettleRoot()
                && new Relaxation(search.Model, search.Model.Costs[Stage], isLight: true) is var light
                && light.ModelRows.Count > 1 && RowsPerSum * light.ModelRows.Count <= whole.Program.RowCount)
            {
                Use(light);
            }
        }
        else if (current.IsLight && !Suffices(current.RootObjective) && search.SettleRoot())
        {
            Use(whole);
        }

        bool Suffices(double bound) => whole.RootObjective - bound is var rest
            && rest < bound - plainBound && rest < best - whole.RootObjective;
    }

    /// <summary>The search must be at the root.</summary>
    void Use(Relaxation next)
    {
        next.Failures = relaxation!.Failures;
        Search!.Advisor = relaxation = next;
    }

    /// <summary>The part of the gap that the relaxation closes at the root, beyond propagation.</summary>
    double Strength(Standing standing) => relaxation is null || standing.IsFinished ? 0
        : standing.Best is null ? FailureShare
        : Math.Clamp(
            (relaxation.RootObjective - plainBound) / Math.Max(1, (double)standing.Costs[Stage] - plainBound), 0, 1);

    TreeSearch Prepare()
    {
        isRootOnly = Worker.HasLargeStates
            || (SetupEstimates.OrderBytes(Worker.Structure) > MaxOrderBytes && Worker.Structure.SetupCosts.Count == 0);
        var model = Relaxation.Translate(Worker.Model, Worker.Stop, isRootOnly);
        var search = Adopt(model, style with { FirstRestart = FirstRestart }, Worker.Standing);
        if (TakeNews(search, hasRestarted: false))
        {
            // What probing fixes needs no column.
            new RootProbing().Run(search, ProbingWork);
            relaxation = search.SettleRoot() ? new(model, model.Costs.ElementAtOrDefault(Stage)) : null;
            search.Advisor = relaxation;
        }

        (plainBound, setupWork) = (model.RootBound(Stage), model.State.Trail.Work);
        return search;
    }
}
