using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Portfolio;

/// <summary>The complete search: looks for a solution better than the best, until there is none.</summary>
internal sealed class Prover(Worker worker, SearchStyle style) : Strategy(worker, "tree search")
{
    /// <summary>Clauses of at most this glue, or this length, go to the other workers.</summary>
    const int SharedGlue = 4;

    const int SharedLength = 8;

    readonly List<SharedClause> inbox = [];
    readonly ObjectiveProbe probe = new();
    readonly Alternation alternation = new();
    Brancher? suggested;

    /// <summary>
    /// The costs that the search last took as the ones to beat. Each new solution brings a new array.
    /// </summary>
    long[]? followed;
    RootProbing? probing;
    long cursor;
    int stage;
    int restartsSinceSolution;

    /// <summary>Its claim to effort is its <see cref="Hope"/>.</summary>
    public override double Prior => 0;

    public override long SetupWork =>
        Search is null && Worker.Options.IsAutomatic ? SetupEstimates.Build(Worker.Structure) : 0;

    public override bool IsLastResort => Search is null && !Worker.AffordsWholeStates;

    /// <summary>The weight of the forecast. Even workers lean towards the proof, odd ones towards improving.</summary>
    double Lean => !Worker.HasCompany ? 2 : Worker.Id % 2 == 0 ? 8 : 0.6;

    /// <summary>Clauses learnt ahead of the proofs rest on ceilings that another worker may not have.</summary>
    bool SharesClauses => Worker.HasCompany && !Worker.IsAhead;

    public override double Hope(Standing standing) =>
        ProofForecast.FromClauses(Search, standing) is { } forecast ? Lean * forecast
        : ProofForecast.FromSize(Worker.Model) * (standing.Best is null ? 1 : Account.Patience);

    public override void Run(long budget)
    {
        var search = Prepare();
        var limit = search.Model.State.Trail.Work + budget;
        var outcome = Outcome.Paused;
        do
        {
            if (!TakeNews(search, outcome == Outcome.Restarted))
            {
                return;
            }

            outcome = search.Run(limit);
            if (outcome == Outcome.Solution)
            {
                alternation.NoteSolution();
                probe.NoteSolution(Offer(search.Solution!));
                if (!style.Learns || Worker.Standing.Costs == followed)
                {
                    search.SkipSolution();
                }
            }
        }
        while (outcome is Outcome.Solution or Outcome.Restarted);

        ReportBound(stage, outcome == Outcome.Exhausted ? long.MaxValue : RootBound(search));
    }

    long RootBound(TreeSearch search) => search.Model.RootBound(stage);

    /// <summary>Each objective gets a new engine state, since the proof of the one before has used its state up.</summary>
    TreeSearch Prepare()
    {
        var standing = Worker.Standing;
        if (Search is not null && (standing.Stage == stage || standing.IsFinished))
        {
            return Search;
        }

        DropSearch();
        (stage, followed) = (standing.IsFinished ? 0 : standing.Stage, null);
        var model = WorkerModel.Build(
            Worker.Model,
            Worker.Stop,
            Worker.Options.Search,
            extend: setup => suggested = Worker.Options.Suggestion?.CreateBrancher(setup));
        model.KeepEarlierCosts(standing, stage);
        Worker.Options.Link?.NoteState(model.State);
        Search = new(model, style with { Stage = stage }, Worker.Random) { OnLearnt = SharesClauses ? Share : null };
        probing = new();
        if (Worker.Hint is { } hint && standing.Best is null)
        {
            Search.Follow(hint, keepsTimes: true);
        }

        return Search;
    }

    /// <returns>False if the stage is over.</returns>
    bool TakeNews(TreeSearch search, bool hasRestarted)
    {
        if (hasRestarted && SharesClauses)
        {
            Worker.Exchange.Collect(ref cursor, inbox);
        }

        // The standing is read after the clauses, which may rest on its solution.
        var standing = Worker.Standing;
        if (standing.IsFinished || standing.Stage != stage || Worker.Stop.IsRaised)
        {
            return false;
        }

        var isNew = standing.Best is not null && standing.Costs != followed;
        if (isNew)
        {
            followed = standing.Costs;
            search.Follow(standing.Best!.Values);

            // Without learning only the last bound is kept. A solution above a ceiling is then refused and skipped.
            for (var earlier = 0; earlier < stage && Worker.IsAhead; earlier++)
            {
                search.Require(search.Model.Costs[earlier].AtMost(standing.Ceiling(earlier)));
            }

            search.Require(search.Model.Costs[stage].AtMost(standing.Costs[stage] - 1));
        }

        if ((isNew || hasRestarted) && Worker.Options.IsAutomatic && standing.Bounds.Length > 0)
        {
            ReportBound(stage, RootBound(search));
            var (cost, bound) = (search.Model.Costs[stage], Math.Max(standing.Bounds[stage], RootBound(search)));
            search.Require(cost.AtLeast(bound));
            search.Probe = standing.Best is null ? Literal.True : probe.Next(cost, bound, standing.Costs[stage], isNew);
            restartsSinceSolution = isNew ? 0 : restartsSinceSolution + 1;
            search.FailsFirst = standing.Best is not null && (style.GuidedPeriod == 0 || restartsSinceSolution % style.GuidedPeriod != 0);
        }

        if (hasRestarted)
        {
            alternation.NoteRestart(hasSolution: standing.Best is not null);
        }

        search.Suggested = alternation.IsOn ? suggested : null;
        foreach (var clause in inbox)
        {
            if (clause.Worker != Worker.Id && clause.Stage == stage)
            {
                search.Import(clause.Literals, clause.Glue);
            }
        }

        inbox.Clear();
        if (hasRestarted && style.Learns && Worker.Options.IsAutomatic)
        {
            probing!.RunIfDue(search);
        }

        return true;
    }

    void Share(ReadOnlySpan<Literal> clause, int glue)
    {
        if (glue <= SharedGlue || clause.Length <= SharedLength)
        {
            Worker.Exchange.Share(new(Worker.Id, stage, glue, [.. clause]));
        }
    }
}
