using CpEngine.Extending;
using CpEngine.LocalSearch;
using CpEngine.Sublimation;

namespace CpEngine.LaneSearch;

/// <summary>
/// Anneals a sum objective on lanes, where the tasks share a pool of equal units. Each cooling starts from the best
/// solution of any source, and is longer than the last.
/// </summary>
internal sealed class LaneHeuristic(NetworkSource source) : Heuristic
{
    /// <summary>So few tasks are left to the tree search.</summary>
    const int FewTasks = 20;

    /// <summary>The moves for each job in the first cooling. They double each time, up to the second number.</summary>
    const long FirstMovesPerJob = 500, MostMovesPerJob = 64_000;

    /// <summary>
    /// Longer coolings stop looking promising after this many in a row without a better solution, or log₂ of the jobs
    /// if that is more: the more jobs, the less the other strategies can do with the effort.
    /// </summary>
    const int IdleCoolings = 5;

    /// <summary>But after this many if the first solution is still unbeaten, since that may be optimal.</summary>
    const int FirstIdleCoolings = 2;

    /// <summary>
    /// It retires after this many coolings in a row whose results broke rules that lanes do not know.
    /// </summary>
    const int SpoiltCoolings = 3;

    /// <summary>The work between two looks at the clock, about half a millisecond.</summary>
    const int WorkPerStep = 50_000;

    /// <summary>Offers are this much work apart for each job, which keeps their cost a small share.</summary>
    const int WorkPerOfferedJob = 5_000;

    int stage = -1;
    LaneJobs? jobs;
    ListOffers? offers;
    LaneAnnealing? annealing;
    Solution? origin;
    long movesPerJob, workSinceOffer;
    int coolings, idle, spoilt;
    double offered;

    /// <summary>What the network counts beyond the costs of the jobs on lanes.</summary>
    double otherCosts;
    bool hasGained;

    public override string Name => "lane annealing";

    /// <summary>A cooling shows its gain only at the end.</summary>
    public override bool IsProving => origin is not null && spoilt == 0
        && idle < (idle == coolings ? FirstIdleCoolings : Math.Max(IdleCoolings, int.Log2(jobs!.Count)));

    /// <summary>The heuristic, if lanes suit the first objective, or there are more.</summary>
    public static IEnumerable<Func<Heuristic>> For(NetworkSource source) =>
        source.Model.Intervals.Length > FewTasks && !source.IsRough
        && (source.Model.Objectives.Length > 1 || JobsOf(source.Relaxed(0, null)) is not null)
            ? [() => new LaneHeuristic(source)]
            : [];

    public override void Run(HeuristicContext context)
    {
        if (stage != context.ObjectiveIndex)
        {
            BeginStage(context);
        }

        if (jobs is null || spoilt == SpoiltCoolings)
        {
            context.Retire();
            return;
        }

        if ((annealing ??= BeginCooling(context, jobs)) is not { } cooling)
        {
            return;
        }

        do
        {
            cooling.Run(1 + (WorkPerStep / cooling.WorkPerMove));
            workSinceOffer += WorkPerStep;
        }
        while (context.KeepGoing(WorkPerStep) && !cooling.IsFinished);

        if (cooling.IsFinished || workSinceOffer >= (long)WorkPerOfferedJob * jobs.Count)
        {
            Offer(context, jobs, cooling);
        }

        if (cooling.IsFinished)
        {
            EndCooling(context, cooling);
        }
    }

    /// <summary>Null if lanes cannot hold the network, or it is one machine that a better search suits.</summary>
    static LaneJobs? JobsOf(ModelNetwork? found)
    {
        var jobs = found is { IsGuided: true } && !Dynasearch.Suits(found.Network) ? LaneJobs.Of(found.Network) : null;
        return jobs is { LaneCount: 1 } && MachineRelaxation.IsSmall(jobs.Durations) ? null : jobs;
    }

    void BeginStage(HeuristicContext context)
    {
        var found = source.Relaxed(stage = context.ObjectiveIndex, context);
        (jobs, annealing, origin) = (JobsOf(found), null, null);
        (movesPerJob, coolings, idle, spoilt) = (FirstMovesPerJob, 0, 0, 0);
        offers = jobs is null ? null : new(source, found!);
    }

    /// <summary>Null while there is no solution that the network can follow.</summary>
    LaneAnnealing? BeginCooling(HeuristicContext context, LaneJobs jobs)
    {
        if (context.Best is not { } best)
        {
            return null;
        }

        offers!.ScheduleLike(best);
        context.KeepGoing(offers.Work);
        if (offers.Timetable.Score.Overrun > 0)
        {
            spoilt++;
            return null;
        }

        var starts = jobs.StartsIn(offers.Timetable);
        var cooling = new LaneAnnealing(jobs, starts, movesPerJob * jobs.Count, context.Random.Next());
        (origin, offered, hasGained) = (best, double.MaxValue, false);
        otherCosts = offers.Timetable.Score.Cost - cooling.BestCost;
        return cooling;
    }

    void Offer(HeuristicContext context, LaneJobs jobs, LaneAnnealing cooling)
    {
        if (cooling.BestCost >= offered)
        {
            return;
        }

        long[] starts = [.. cooling.BestStarts];
        jobs.OrderTwins(starts);
        offers!.Schedule(jobs.Tasks, starts);
        context.KeepGoing(offers.Work);
        hasGained |= offers.Offer(context);
        (offered, workSinceOffer) = (cooling.BestCost, 0);
    }

    void EndCooling(HeuristicContext context, LaneAnnealing cooling)
    {
        var isSpoilt = !hasGained && offers!.ScoreOf(context.Best).Cost > otherCosts + cooling.BestCost;
        spoilt = isSpoilt ? spoilt + 1 : 0;
        (coolings, idle) = (coolings + 1, context.Best == origin ? idle + 1 : 0);
        (annealing, movesPerJob) = (null, Math.Min(2 * movesPerJob, MostMovesPerJob));
    }
}
