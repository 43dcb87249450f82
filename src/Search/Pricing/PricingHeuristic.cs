using CpEngine.Extending;
using CpEngine.LocalSearch;
using CpEngine.Propagators.SumObjective;
using CpEngine.Sublimation;

namespace CpEngine.Pricing;

/// <summary>
/// Puts a price on each resource at each time, more finely than the propagator can afford to. That bounds a sum
/// objective whatever else the model holds, and the average starts that the tasks choose make a good priority list.
/// </summary>
internal sealed class PricingHeuristic(NetworkSource source) : Heuristic
{
    /// <summary>So few tasks are priced well enough by the propagator.</summary>
    const int FewTasks = 8;

    /// <summary>A list is scheduled, and the progress judged, after each round of this many steps.</summary>
    const int StepsPerRound = 100;

    /// <summary>A round that closes less than this share of the gap is idle.</summary>
    const double LeastProgress = 0.02;

    /// <summary>
    /// One idle round ends the search for slopes. After this many in a row, pricing no longer goes first.
    /// </summary>
    const int IdleRounds = 3;

    int stage = -1;
    TimePricing? pricing;
    ListOffers? offers;
    double gap;
    int idle;

    public override string Name => "time pricing";

    public override bool IsProving => pricing is not null && idle < IdleRounds && !source.IsRough;

    /// <summary>The heuristic, if any objective is a sum over tasks that share resources.</summary>
    public static IEnumerable<Func<Heuristic>> For(NetworkSource source) =>
        source.Model.Intervals.Length > FewTasks
        && source.Model.Objectives.Any(goal => CostsOf(source, goal) is not null)
            ? [() => new PricingHeuristic(source)]
            : [];

    public override void Run(HeuristicContext context)
    {
        // It is deterministic, so one worker is enough.
        if (context.Worker == 0 && stage != context.ObjectiveIndex)
        {
            BeginStage(context);
        }

        for (var goesOn = true; goesOn && pricing is { HasConverged: false };)
        {
            goesOn = context.KeepGoing(pricing.Step());
            if (pricing.Steps % StepsPerRound == 0 || pricing.HasConverged)
            {
                EndRound(context, pricing);
            }
        }

        if (pricing is not null)
        {
            var goal = context.Objectives[stage];
            context.ReportBound(goal.Expression, goal.Orient(pricing.Bound));
        }

        if (pricing is null or { HasConverged: true })
        {
            (pricing, offers) = (null, null);
            context.Retire();
        }
    }

    /// <summary>Null if there is no such sum, or only over small machines, which have an exact search.</summary>
    static CostStructure? CostsOf(NetworkSource source, Objective goal)
    {
        var costs = CostStructure.Find(source.Model.ReadStructure(source.Stop), goal);
        return costs is null || costs.Resources.TrueForAll(IsSmallMachine) ? null : costs;

        static bool IsSmallMachine(CostedResource resource) => resource.IsUnary
            && MachineRelaxation.IsSmall([.. resource.Uses.Select(use => use.Interval.Length.LowerBound)]);
    }

    void BeginStage(HeuristicContext context)
    {
        stage = context.ObjectiveIndex;
        var costs = CostsOf(source, context.Objectives[stage]);
        pricing = costs is null ? null : TimePricing.Of(costs);
        offers = pricing is not null && !source.IsRough && source.Relaxed(stage, context) is { } found
            ? new(source, found)
            : null;

        (gap, idle) = (double.PositiveInfinity, 0);
    }

    void EndRound(HeuristicContext context, TimePricing prices)
    {
        var goal = context.Objectives[stage];
        if (offers is not null && context.Best is { } best)
        {
            offers.ScheduleLike(prices.WithMeanStarts(best, source.Model));
            context.KeepGoing(offers.Work);
            offers.Offer(context);
        }

        var earlier = gap;
        gap = context.Best is null ? gap : (double)goal.Orient(context.Best[goal.Expression]) - prices.Bound;
        idle = gap < earlier * (1 - LeastProgress) ? 0 : idle + 1;
        if (idle > 0)
        {
            prices.SettleSlopes();
        }
    }
}
