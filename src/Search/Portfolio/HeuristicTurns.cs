using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>Gives turns to a <see cref="Heuristic"/>, the user's or a built-in one.</summary>
internal sealed class HeuristicTurns : Strategy
{
    /// <summary>A heuristic none of whose offers come to anything is still credited with this much.</summary>
    const double LeastPrior = 0.05;

    /// <summary>Trust rests on about this many offers.</summary>
    const int TrustMemory = 3;

    /// <summary>A build of at most this much work, about 30 ms, is worth it for a single offer.</summary>
    const long CheapBuildWork = 3_000_000;

    /// <summary>And one of this much, about a second, to complete a built-in heuristic's offer.</summary>
    const long CompletionWork = 100_000_000;

    readonly Heuristic heuristic;
    readonly StopSignal? unwinding;
    readonly Context context;
    int retiredAt = -1;
    long limit;
    long workAtLastValidOffer;

    /// <summary>The share of its recent offers that gave a solution no worse than the best.</summary>
    double trust = 1;

    /// <summary>The stage when the turn began, which stays the heuristic's view throughout the turn.</summary>
    int stage;

    /// <remarks>A built-in heuristic has a signal that unwinds it, and heeds ceilings. A user's has none.</remarks>
    public HeuristicTurns(Worker worker, Heuristic heuristic, StopSignal? unwinding)
        : base(worker, heuristic.Name)
    {
        (this.heuristic, this.unwinding, context) = (heuristic, unwinding, new(this));
        HeedsCeilings = unwinding is not null || heuristic.HeedsCeilings;
    }

    /// <inheritdoc cref="Heuristic.HeedsCeilings"/>
    public bool HeedsCeilings { get; }

    /// <summary>A proof ahead of the others cannot end the solve, so it earns no precedence.</summary>
    public override bool IsProving => heuristic.IsProving && !Worker.IsAhead;

    public override double Prior => Math.Max(LeastPrior, trust) * heuristic.Confidence;

    public override bool IsReady(Standing standing) =>
        standing.Stage != retiredAt && (HeedsCeilings || standing.IsExactBefore(standing.Stage));

    public override void Run(long budget)
    {
        // Another worker may have ended the stage since this turn was given.
        var standing = Worker.Standing;
        if (standing.IsFinished || !IsReady(standing))
        {
            return;
        }

        (limit, stage) = (Work + budget, standing.Stage);
        using var stopping = StopSignal.Enter(unwinding);
        heuristic.Run(context);
    }

    /// <summary>
    /// Gives an offer that the checker refused to the engine. A partial one is meant to be completed. Otherwise
    /// a large engine state is built only once the heuristic has lost as much work for want of it.
    /// </summary>
    Solution? Repair(long[] values)
    {
        var given = new Solution(Worker.Model.Model, values);
        var (isUsers, cost) = (unwinding is null, SetupEstimates.Translation(Worker.Structure));
        var isWorthIt = Worker.Repairer?.Search is not null
            || (Worker.AffordsWholeStates && cost <= CheapBuildWork + Work - workAtLastValidOffer)
            || ((isUsers || (Worker.AffordsWholeStates && cost <= CompletionWork)) && Array.Exists(
                Worker.Model.Variables, v => values[v.Index] == Assignment.Unset && !given.IsAbsent(v)));

        // On a large model, a search near the values is a descent of seconds, with a trail of hundreds of megabytes.
        var maySearch = isUsers || Worker.Standing.Best is null || !Worker.HasLargeStates;
        return isWorthIt ? Worker.Repair(values, this, maySearch) : null;
    }

    sealed class Context(HeuristicTurns turns) : HeuristicContext
    {
        public override Solution? Best => Owner.Standing.LeaderIn(turns.stage);

        public override IReadOnlyList<Objective> Objectives { get; } = turns.Worker.Model.Objectives.AsReadOnly();

        public override int ObjectiveIndex => turns.stage;

        public override long Bound =>
            Objectives.Count == 0 ? 0 : Objectives[turns.stage].Orient(Owner.Standing.Bounds[turns.stage]);

        public override int Worker => Owner.Id;

        public override Random Random => Owner.Random;

        public override bool IsStopping => Owner.Stop.IsRaised || Owner.Exchange.Standing.IsFinished;

        internal override long[]? Hint => Owner.Hint;

        Worker Owner => turns.Worker;

        public override bool KeepGoing(long work)
        {
            turns.AddWork(Math.Max(1, work));
            return turns.Work < turns.limit && !IsStopping && Owner.Standing.Stage == turns.stage;
        }

        public override bool Offer(Assignment candidate)
        {
            candidate.CheckModel(Owner.Model.Model);
            var values = candidate.ToValues(Owner.Model.Variables.Length);
            turns.AddWork(10L * (values.Length + Owner.Model.Constraints.Length));
            var earlier = Owner.Standing;
            var solution = Checker.Accept(Owner.Model, values) ?? turns.Repair(candidate.ToValues(values.Length - 1));
            turns.workAtLastValidOffer = solution is null ? turns.workAtLastValidOffer : turns.Work;
            var isBetter = solution is not null && turns.Offer(solution);
            var isGood = isBetter || (solution is not null && IsAsGoodAsBest(solution, earlier));
            turns.trust += ((isGood ? 1 : 0) - turns.trust) / TrustMemory;
            return isBetter;
        }

        public override long CeilingOf(int objective)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(objective);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(objective, ObjectiveIndex);
            return Objectives[objective].Orient(Owner.Standing.Ceiling(objective));
        }

        public override void ReportBound(Expr objective, long bound)
        {
            if (Objectives.Count > 0 && Objectives[turns.stage].Expression.Equals(objective))
            {
                // A bound beyond every value of the objective says that there is no solution.
                var cost = Objectives[turns.stage].Orient(Math.Clamp(bound, -Limits.MaxValue - 1, Limits.MaxValue + 1));
                turns.ReportBound(turns.stage, cost > Limits.MaxValue ? long.MaxValue : cost);
            }
        }

        public override void Retire() => turns.retiredAt = turns.stage;

        bool IsAsGoodAsBest(Solution solution, Standing standing)
        {
            var (costs, stage) = (standing.Ranking.Rank(solution).Costs, turns.stage);
            return standing.Best is null || (Enumerable.Range(0, stage).All(i => costs[i] <= standing.Ceiling(i))
                && costs.AsSpan(stage).SequenceCompareTo(standing.Costs.AsSpan(stage)) <= 0);
        }
    }
}
