using CpEngine.Portfolio;
using CpEngine.Solving;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Cores;

/// <summary>Core-guided search: raises the bound on a sum until it meets a solution.</summary>
internal sealed class CoreSearch(Worker worker, SearchStyle style) : CompleteSearch(worker, "core search")
{
    /// <summary>A cost of fewer terms gains nothing over the tree search's aims at its bound.</summary>
    const int FewestTerms = 3;

    /// <summary>Where cores pay, they have mostly shown it after this much work.</summary>
    const double TrialWork = 10 * Scheduler.TurnWork;

    const double MostHope = 8;

    CoreGuide? guide;
    Cost? parts;
    long bound;

    /// <summary>How far its bound has risen in about the latter half of its work.</summary>
    double recentRise;

    public override long SetupWork => Search is null ? SetupEstimates.Build(Worker.Structure) : 0;

    /// <summary>Its bound rises a little in every turn, however far off the proof is.</summary>
    public override double GapPerGain => 0.2;

    double Age => Search?.Model.State.Trail.Work ?? 0;

    public override bool IsReady(Standing standing)
    {
        if (standing.Best is null || standing.IsFinished || Worker.HasLargeStates)
        {
            return false;
        }

        if (standing.Stage != Stage)
        {
            Begin(standing.Stage);
            guide = null;
            parts = CostParts.Of(Worker.Structure, Worker.Model.Objectives[Stage]);
        }

        return parts is { Terms.Count: >= FewestTerms };
    }

    /// <summary>
    /// It is on trial at first. Then a proof is an even bet if the bound has lately risen by half of what is left.
    /// </summary>
    public override double Hope(Standing standing)
    {
        var age = Age / TrialWork;
        var pace = Search is null ? 0 : recentRise / Math.Max(1, (double)standing.Costs[Stage] - bound);
        return (1 / (1 + (age * age))) + Math.Min(MostHope, 4 * pace * pace);
    }

    public override void Run(long budget)
    {
        var search = Search ?? Prepare();
        Explore(search, budget);
        var (kept, reached) = (1 - (budget / (Age + budget)), search.Model.RootBound(Stage));
        (recentRise, bound) = ((recentRise * kept * kept) + ((double)reached - bound), reached);
    }

    protected override Outcome Advance(TreeSearch search, long workLimit) => guide!.Run(workLimit);

    /// <remarks>A flipped decision would take the level of the assumptions, so no solution is skipped.</remarks>
    protected override void Take(TreeSearch search) => Offer(search.Solution!);

    TreeSearch Prepare()
    {
        Reformulation? cost = null;
        var model = WorkerModel.Build(
            Worker.Model, Worker.Stop, extend: setup => cost = new(setup, WorkerModel.CostOf(setup, Stage), parts!));
        var search = Adopt(model, style, Worker.Standing);
        search.SettleRoot();
        (guide, bound, recentRise) = (new(search, cost!), model.RootBound(Stage), 0);
        return search;
    }
}
