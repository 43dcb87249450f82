using CpEngine.Extending;

namespace CpEngine.LocalSearch;

/// <summary>
/// Local search as the portfolio sees it. It shares its turns among up to three networks of the model.
/// </summary>
/// <remarks>
/// <list type="number">
/// <item>
/// The <i>optimistic</i> restriction, in which all optional tasks take place and none is early, gets every other turn
/// from the start, for as long as it gains.
/// </item>
/// <item>
/// The <i>committed</i> restriction, which keeps the best solution's <see cref="Commitments"/>, gets every other
/// remaining turn while the relaxation promises more than the model allows.
/// </item>
/// <item>The <i>relaxation</i>, which leaves out the rules that local search does not know, gets the rest.</item>
/// </list>
/// </remarks>
internal sealed class LocalSearchHeuristic(NetworkSource source) : Heuristic
{
    /// <summary>A restriction is first tried for this much work for each variable.</summary>
    const int TrialWorkPerVariable = 5_000;

    /// <summary>The portfolio's work of extracting a network, for each variable and constraint.</summary>
    const int WorkPerExtractedItem = 100;

    int stage = -1;
    NetworkTrader? relaxation, committed, optimistic;
    long optimisticTurns, committedTurns, commitmentWork;
    bool hasBound, canCommit;

    public override string Name => "local search";

    /// <summary>Where it does not know every rule, the improver goes first.</summary>
    internal override double Confidence => source.Relaxed(0, null) is { IsWhole: true } ? 1 : 0.3;

    long TrialWork => (long)TrialWorkPerVariable * source.Model.Variables.Length;

    public override void Run(HeuristicContext context)
    {
        if (stage != context.ObjectiveIndex)
        {
            BeginStage(context);
        }

        // A timetable keeps no shared order and has no room for setups that are work, so its offers would be in vain.
        var isVain = source.Model.ReadStructure(source.Stop) is not { SetupWorks: [], SameOrders: [] };
        if (relaxation is not null && (isVain || (source.IsRough && context.Best is not null)))
        {
            ReportBoundOnce(relaxation.Found, context);
            context.Retire();
            return;
        }

        // Until there is a schedule, the relaxation gets its turn as well.
        bool wasOptimistic = TakeOptimisticTurn(context);
        if (wasOptimistic && context.Best is not null)
        {
            return;
        }

        if (relaxation is null || relaxation.IsSpent || (!relaxation.Found.IsGuided && context.Best is not null))
        {
            context.Retire();
            return;
        }

        (CommittedIfDue(relaxation, context) ?? relaxation).Run(context);
        ReportBoundOnce(relaxation.Found, context);
    }

    void BeginStage(HeuristicContext context)
    {
        (stage, committed, commitmentWork, hasBound, canCommit) =
            (context.ObjectiveIndex, null, TrialWork, false, true);
        var relaxed = source.Relaxed(stage, context);
        relaxation = TraderFor(relaxed, context);
        optimistic = stage == 0 && relaxed is not null
            ? TraderFor(source.Optimistic(relaxed), context, relaxed.OpenPresences)
            : null;
    }

    /// <summary>
    /// Rule 1. It ends once it has gained nothing for a trial, and as long again as it took until then.
    /// </summary>
    bool TakeOptimisticTurn(HeuristicContext context)
    {
        if (optimistic is null)
        {
            return false;
        }

        optimisticTurns++;
        if (optimisticTurns % 2 == 0 && relaxation!.Found.IsGuided)
        {
            return false;
        }

        optimistic.Run(context);
        if (optimistic.IsSpent || optimistic.Work > TrialWork + (2 * optimistic.WorkAtLastGain))
        {
            optimistic = null;
        }

        return true;
    }

    /// <summary>
    /// Rule 2. Commitments are made afresh when their work is used up, each set for half as long again.
    /// </summary>
    NetworkTrader? CommittedIfDue(NetworkTrader relaxed, HeuristicContext context)
    {
        if (!canCommit || relaxed.IsRealistic || context.Best is not { } best)
        {
            return null;
        }

        committedTurns++;
        if (committedTurns % 2 == 1)
        {
            return null;
        }

        if (committed is null || committed.Work > commitmentWork)
        {
            commitmentWork += committed is null ? 0 : commitmentWork / 2;
            committed = TraderFor(source.Committed(stage, best, context.Random, context), context);
            canCommit = committed is not null;
            context.KeepGoing(
                (long)WorkPerExtractedItem * (source.Model.Variables.Length + source.Model.Constraints.Length));
        }

        return committed;
    }

    /// <summary>The bound waits for the end of the first turn, so that it does not delay the first schedule.</summary>
    void ReportBoundOnce(ModelNetwork relaxed, HeuristicContext context)
    {
        if (hasBound || context.IsStopping)
        {
            return;
        }

        hasBound = true;
        if (relaxed.CostBound() is { } bound)
        {
            var goal = context.Objectives[stage];
            context.ReportBound(goal.Expression, goal.Orient(bound));
        }
    }

    NetworkTrader? TraderFor(ModelNetwork? network, HeuristicContext context, BoolVar[]? granted = null) =>
        network is null
            ? null
            : new(source, network, context.Random.Next(), context.Worker) { Granted = granted ?? [] };
}
