using CpEngine.Extending;

namespace CpEngine.LocalSearch;

/// <summary>Local search as the portfolio sees it. It shares its turns between two networks of the model.</summary>
/// <remarks>
/// The <i>relaxation</i> leaves out the rules that local search does not know. While that promises more than the model
/// allows, every other turn goes to a restriction that keeps the best solution's <see cref="Commitments"/>.
/// </remarks>
internal sealed class LocalSearchHeuristic(NetworkSource source) : Heuristic
{
    /// <summary>A restriction is first tried for this much work for each variable.</summary>
    const int TrialWorkPerVariable = 5_000;

    /// <summary>The portfolio's work of extracting a network, for each variable and constraint.</summary>
    const int WorkPerExtractedItem = 100;

    int stage = -1;
    NetworkTrader? relaxation, committed;
    long committedTurns, commitmentWork;
    bool hasBound, canCommit;

    public override string Name => "local search";

    /// <summary>Where it does not know every rule, the improver goes first.</summary>
    internal override double Confidence =>
        (relaxation?.Found ?? source.Relaxed(0, null)) is { IsWhole: true } ? 1 : 0.3;

    public override void Run(HeuristicContext context)
    {
        if (stage != context.ObjectiveIndex)
        {
            (stage, committed, hasBound, canCommit) = (context.ObjectiveIndex, null, false, true);
            commitmentWork = (long)TrialWorkPerVariable * source.Model.Variables.Length;
            relaxation = TraderFor(source.Relaxed(stage, context), context);
        }

        // A timetable keeps no shared order and has no room for setups that are work, so its offers would be in vain.
        var isVain = source.Model.ReadStructure(source.Stop)
            is not { SetupWorks: [], SameOrders: [], Pairwise.SharesOrders: false };
        if (relaxation is not null && (isVain || (source.IsRough && context.Best is not null)))
        {
            ReportBoundOnce(relaxation.Found, context);
            context.Retire();
            return;
        }

        if (relaxation is null || relaxation.IsSpent || (!relaxation.Found.IsGuided && context.Best is not null)
            || (relaxation.IsAstray && committed is not { IsAstray: false }))
        {
            context.Retire();
            return;
        }

        (CommittedIfDue(relaxation, context) ?? relaxation).Run(context);
        ReportBoundOnce(relaxation.Found, context);
    }

    /// <summary>Commitments are made afresh when their work is used up, each set for half as long again.</summary>
    NetworkTrader? CommittedIfDue(NetworkTrader relaxed, HeuristicContext context)
    {
        if (!canCommit || relaxed.IsRealistic || context.Best is not { } best || !relaxed.CanRepair)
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

    NetworkTrader? TraderFor(ModelNetwork? network, HeuristicContext context) =>
        network is null ? null : new(source, network, context.Random.Next(), context.Worker);
}
