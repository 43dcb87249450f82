namespace CpEngine.Solving;

/// <summary>An immutable picture of how far a solve has come. Objectives appear as costs, of which less is better.</summary>
/// <param name="Ranking">The objectives.</param>
/// <param name="Leaders">The leader in each of them; empty while there is no solution.</param>
/// <param name="Costs">Each leader's cost in its own objective.</param>
/// <param name="Bounds">For each cost, a lower bound that holds within the ceilings of the earlier ones.</param>
internal sealed record Standing(Ranking Ranking, RankedSolution[] Leaders, long[] Costs, long[] Bounds)
{
    /// <summary>Whether it is proved that there is no solution.</summary>
    public bool IsInfeasible { get; init; }

    /// <summary>
    /// To work ahead of the proofs, a search passes over this many objectives as if they were proved.
    /// </summary>
    public int Passed { get; init; }

    /// <summary>The objective to work on: the first that is neither passed nor proved; else their number.</summary>
    public int Stage =>
        Leaders.Length == 0 ? 0 : Passed + Costs.AsSpan(Passed).CommonPrefixLength(Bounds.AsSpan(Passed));

    /// <summary>The solution to beat in the current stage.</summary>
    public Solution? Best => LeaderIn(Stage);

    /// <summary>The solution that the user gets.</summary>
    public Solution? Answer => LeaderIn(Costs.Length);

    public bool IsFinished => IsInfeasible || (Leaders.Length > 0 && Stage == Costs.Length);

    /// <summary>Whether the answer is proved best, with nothing given up to a tolerance.</summary>
    public bool IsOptimal => Leaders is [.., var answer] && answer.Costs.AsSpan().SequenceEqual(Bounds);

    /// <summary>From the bound to the best cost, in the current stage. There must be a solution, and a stage.</summary>
    public double Gap => (double)Costs[Stage] - Bounds[Stage];

    public static Standing Initial(Ranking ranking) => new(ranking, [], [], ranking.DeclaredBounds);

    public Solution? LeaderIn(int stage) =>
        Leaders.Length == 0 ? null : Leaders[Math.Min(stage, Leaders.Length - 1)].Solution;

    /// <summary>The largest cost in an objective that later ones may accept. There must be a solution.</summary>
    public long Ceiling(int objective) => Ranking.Options[objective].Ceiling(Costs[objective]);

    /// <summary>Whether the ceilings before a stage are the proved optima.</summary>
    public bool IsExactBefore(int stage)
    {
        for (var earlier = 0; earlier < stage; earlier++)
        {
            if (Ceiling(earlier) != Bounds[earlier])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether none of the first costs is above that in another standing. A cost rises only if an earlier one falls.
    /// </summary>
    public bool IsWithin(Standing other, int count)
    {
        for (var i = 0; i < Math.Min(count, other.Costs.Length); i++)
        {
            if (i >= Costs.Length || Costs[i] > other.Costs[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Between 0 and 1. With no solution there is no gap to close.</summary>
    public double PartOfGapClosedBy(int stage, long bound) =>
        Best is null || IsFinished || stage != Stage ? 0 : Math.Clamp(((double)bound - Bounds[stage]) / Gap, 0, 1);

    /// <summary>The standing with a further lower bound, which was proved under the ceilings of a premise.</summary>
    /// <remarks>A bound past the premise's best solution says only that none is better.</remarks>
    public Standing WithBound(Standing premise, int stage, long bound)
    {
        if (IsFinished || (stage > 0 && premise.Best is null) || !IsWithin(premise, stage))
        {
            return this;
        }

        if (Best is null && bound == long.MaxValue)
        {
            return this with { IsInfeasible = true };
        }

        bound = stage < premise.Costs.Length ? Math.Min(bound, premise.Costs[stage]) : bound;
        bound = stage < Costs.Length ? Math.Min(bound, Costs[stage]) : bound;
        return stage < Bounds.Length && bound > Bounds[stage]
            ? this with { Bounds = [.. Bounds[..stage], bound, .. Bounds[(stage + 1)..]] }
            : this;
    }

    /// <summary>The standing with a further solution; the same one if that leads in nothing.</summary>
    /// <exception cref="InvalidOperationException">The solution beats a bound that was said to be proved.</exception>
    public Standing With(RankedSolution solution)
    {
        var leaders = Ranking.Leaders([.. Leaders, solution]);
        if (leaders.SequenceEqual(Leaders))
        {
            return this;
        }

        var next = this with { Leaders = leaders, Costs = [.. Bounds.Select((_, i) => leaders[i].Costs[i])] };

        // A ceiling that has risen lets in solutions that the later bounds know nothing of.
        long[] bounds = [.. Bounds.Select((bound, i) => next.IsWithin(this, i) ? bound : Ranking.DeclaredBounds[i])];
        if (IsInfeasible || next.Costs.Where((cost, i) => cost < bounds[i]).Any())
        {
            throw new InvalidOperationException(
                "A solution beats a bound that was said to be proved. A propagator or heuristic is unsound.");
        }

        return next with { Bounds = bounds };
    }

    /// <param name="reason">Why the solve ended, unless it is finished.</param>
    /// <param name="statistics">What it cost.</param>
    /// <param name="startViolations">What its start broke.</param>
    public SolveResult ToResult(StopReason reason, SolveStatistics statistics, Violation[] startViolations) => new()
    {
        Status = IsInfeasible ? SolveStatus.Infeasible
            : IsOptimal ? SolveStatus.Optimal
            : Best is null ? SolveStatus.Unknown
            : SolveStatus.Feasible,
        StopReason = IsFinished ? StopReason.Completed : reason,
        Best = Answer,
        Objectives = Results().AsReadOnly(),
        StartViolations = startViolations,
        Statistics = statistics,
    };

    public ObjectiveResult[] Results() =>
    [
        .. Ranking.Objectives.Select((objective, i) => new ObjectiveResult(
            Leaders is [.., var answer] ? objective.Orient(answer.Costs[i]) : null, objective.Orient(Shown(i)))),
    ];

    /// <summary>A bound that holds where the earlier objectives are optimal.</summary>
    /// <remarks>
    /// The ceiling of the first unproved objective admits its optimum, so the next one's bound holds there. The
    /// ceiling of that next one does not: a better value of the first may force a worse one. Bounds after it wait.
    /// </remarks>
    long Shown(int objective) => objective <= Stage + 1 ? Bounds[objective] : Ranking.DeclaredBounds[objective];
}
