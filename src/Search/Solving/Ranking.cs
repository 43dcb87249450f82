namespace CpEngine.Solving;

/// <summary>A solution, and its cost in each objective.</summary>
internal sealed record RankedSolution(Solution Solution, long[] Costs);

/// <summary>A solve's objectives with their options: says which solutions lead.</summary>
/// <remarks>
/// The <i>leader</i> in an objective has the least cost among the solutions that keep within the ceilings of the
/// earlier ones. That cost plus the tolerance is the objective's <i>ceiling</i>. Without tolerances, the
/// lexicographically best solution leads in all.
/// </remarks>
internal sealed class Ranking(Objective[] objectives, IReadOnlyList<ObjectiveOptions> given)
{
    public Objective[] Objectives => objectives;

    public ObjectiveOptions[] Options { get; } = [.. objectives.Select((_, i) => i < given.Count ? given[i] : new())];

    /// <summary>The bound on each cost that the variables' own bounds give.</summary>
    public long[] DeclaredBounds { get; } =
        Array.ConvertAll(objectives, o => o.IsMaximized ? -o.Expression.UpperBound : o.Expression.LowerBound);

    public static long[] CostsOf(Solution solution, Objective[] objectives) =>
        Array.ConvertAll(objectives, objective => objective.Orient(solution[objective.Expression]));

    public RankedSolution Rank(Solution solution) => new(solution, CostsOf(solution, objectives));

    /// <summary>The leader in each objective, or one solution if there is none. Ties go to the earlier.</summary>
    public RankedSolution[] Leaders(List<RankedSolution> candidates)
    {
        var leaders = new RankedSolution[Math.Max(1, objectives.Length)];
        for (var stage = 0; stage < leaders.Length; stage++)
        {
            if (stage > 0)
            {
                var ceiling = Options[stage - 1].Ceiling(leaders[stage - 1].Costs[stage - 1]);
                candidates = candidates.FindAll(candidate => candidate.Costs[stage - 1] <= ceiling);
            }

            leaders[stage] = candidates.Aggregate((best, next) => Beats(next.Costs, best.Costs, stage) ? next : best);
        }

        return leaders;
    }

    /// <summary>Compares from a stage on. The earlier costs only break ties.</summary>
    static bool Beats(ReadOnlySpan<long> costs, ReadOnlySpan<long> other, int stage) =>
        (costs[stage..].SequenceCompareTo(other[stage..]) is not 0 and var order
            ? order
            : costs.SequenceCompareTo(other)) < 0;
}
