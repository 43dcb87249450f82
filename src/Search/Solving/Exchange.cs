using CpEngine.Extending;

namespace CpEngine.Solving;

/// <summary>A learnt clause on its way to other workers. It holds in every solution that beats the best one in its stage.</summary>
internal readonly record struct SharedClause(int Worker, int Stage, int Glue, Literal[] Literals);

/// <summary>The one place where workers meet. Only plain data passes: solutions, bounds and clauses.</summary>
/// <param name="ranking">The model's objectives.</param>
/// <param name="onNews">
/// Called under the lock with each new standing, whether it has a new answer, and who brought it.
/// </param>
internal sealed class Exchange(Ranking ranking, Action<Standing, bool, string>? onNews = null)
{
    /// <summary>The ring keeps this many clauses. A worker that falls further behind misses some, which does no harm.</summary>
    const int RingSize = 1 << 14;

    readonly Lock gate = new();
    SharedClause[]? ring;
    long shared;
    volatile Standing standing = Standing.Initial(ranking);

    public Standing Standing => standing;

    /// <summary>Takes a checked solution, if it leads in some objective.</summary>
    public bool Offer(Solution solution, string source)
    {
        var ranked = ranking.Rank(solution);
        lock (gate)
        {
            return Publish(standing.With(ranked), source);
        }
    }

    /// <summary>Takes a lower bound on a stage's cost, if it is news. The largest long says that there is no better solution.</summary>
    /// <remarks>The premise is a standing whose ceilings are no higher than those that the proof relied on.</remarks>
    public bool ReportBound(Standing premise, int stage, long bound, string source)
    {
        lock (gate)
        {
            return Publish(standing.WithBound(premise, stage, bound), source);
        }
    }

    public void Share(SharedClause clause)
    {
        lock (gate)
        {
            (ring ??= new SharedClause[RingSize])[shared++ % RingSize] = clause;
        }
    }

    /// <summary>Appends the clauses shared since <paramref name="cursor"/>, and moves it on.</summary>
    public void Collect(ref long cursor, List<SharedClause> clauses)
    {
        lock (gate)
        {
            for (cursor = Math.Max(cursor, shared - RingSize); cursor < shared; cursor++)
            {
                clauses.Add(ring![cursor % RingSize]);
            }
        }
    }

    /// <summary>Takes over the solutions and the bounds of another exchange.</summary>
    /// <returns>Whether any was news.</returns>
    public bool Absorb(Standing other, string source)
    {
        var isNews = false;
        foreach (var leader in other.Leaders.Distinct())
        {
            isNews |= Offer(leader.Solution, source);
        }

        for (var stage = 0; stage < other.Bounds.Length; stage++)
        {
            isNews |= ReportBound(other, stage, other.Bounds[stage], source);
        }

        return (other.IsInfeasible && ReportBound(other, 0, long.MaxValue, source)) || isNews;
    }

    bool Publish(Standing next, string source)
    {
        if (ReferenceEquals(next, standing))
        {
            return false;
        }

        var isSolution = next.Answer != standing.Answer;
        standing = next;
        onNews?.Invoke(next, isSolution, source);
        return true;
    }
}
