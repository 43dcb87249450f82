using CpEngine.Portfolio;
using CpEngine.Solving;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Cores;

/// <summary>Core-guided search: raises the bound on a sum until it meets a solution.</summary>
internal sealed class CoreSearch(Worker worker, SearchStyle style) : Strategy(worker, "core search")
{
    /// <summary>A cost of fewer terms gains nothing over the tree search's aims at its bound.</summary>
    const int FewestTerms = 3;

    /// <summary>Where cores pay, they have mostly shown it after this much work.</summary>
    const double TrialWork = 10 * Scheduler.TurnWork;

    const double MostHope = 8;

    CoreGuide? guide;
    int stage = -1;
    Cost? parts;
    long[]? followed;

    long bound;

    /// <summary>How far its bound has risen in about the latter half of its work.</summary>
    double recentRise;

    public override long SetupWork => Search is null ? SetupEstimates.Build(Worker.Structure) : 0;

    /// <summary>Its claim to effort is its <see cref="Hope"/>.</summary>
    public override double Prior => 0;

    double Age => Search?.Model.State.Trail.Work ?? 0;

    public override bool IsReady(Standing standing)
    {
        if (standing.Best is null || standing.IsFinished || Worker.HasLargeStates)
        {
            return false;
        }

        if (standing.Stage != stage)
        {
            DropSearch();
            (stage, guide, followed) = (standing.Stage, null, null);
            parts = CostParts.Of(Worker.Structure, Worker.Model.Objectives[stage]);
        }

        return parts is { Terms.Count: >= FewestTerms };
    }

    /// <summary>
    /// It is on trial at first. Then a proof is an even bet if the bound has lately risen by half of what is left.
    /// </summary>
    public override double Hope(Standing standing)
    {
        var age = Age / TrialWork;
        var pace = Search is null ? 0 : recentRise / Math.Max(1, (double)standing.Costs[stage] - bound);
        return (1 / (1 + (age * age))) + Math.Min(MostHope, 4 * pace * pace);
    }

    public override void Run(long budget)
    {
        var search = Search ?? Prepare();
        var limit = search.Model.State.Trail.Work + budget;
        var outcome = Outcome.Restarted;
        while (outcome is Outcome.Solution or Outcome.Restarted && TakeNews(search))
        {
            outcome = guide!.Run(limit);
            if (outcome == Outcome.Solution)
            {
                Offer(search.Solution!);
            }
        }

        var (kept, reached) = (1 - (budget / (Age + budget)), search.Model.RootBound(stage));
        (recentRise, bound) = ((recentRise * kept * kept) + ((double)reached - bound), reached);
        ReportBound(stage, outcome == Outcome.Exhausted ? long.MaxValue : bound);
    }

    TreeSearch Prepare()
    {
        Reformulation? cost = null;
        var model = WorkerModel.Build(
            Worker.Model, Worker.Stop, extend: setup => cost = new(setup, WorkerModel.CostOf(setup, stage), parts!));
        model.KeepEarlierCosts(Worker.Standing, stage);
        Search = new(model, style with { Stage = stage }, Worker.Random);
        guide = new(Search, cost!);
        Search.SettleRoot();
        (bound, recentRise) = (model.RootBound(stage), 0);
        return Search;
    }

    /// <returns>False if the stage is over.</returns>
    bool TakeNews(TreeSearch search)
    {
        var standing = Worker.Standing;
        if (standing.IsFinished || standing.Stage != stage || Worker.Stop.IsRaised)
        {
            return false;
        }

        if (standing.Costs != followed)
        {
            followed = standing.Costs;
            search.Follow(standing.Best!.Values);
            search.Require(search.Model.Costs[stage].AtMost(standing.Costs[stage] - 1));
        }

        return true;
    }
}
