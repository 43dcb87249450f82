namespace CpEngine.Extending;

/// <summary>
/// A procedure that finds solutions or bounds beside the automatic search. Register it with <see cref="Model.AddHeuristic"/>.
/// </summary>
/// <remarks>
/// It runs in turns, and gets more of them while it is improving things. Each worker has its own instance, which keeps its state between
/// turns. Every offer is checked against the whole model, so a heuristic that overlooks a constraint costs time but no wrong answer.
/// </remarks>
public abstract class Heuristic
{
    /// <summary>Its name in the statistics.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>
    /// Whether it is on its way to a proof. While this is true it gets most of its worker's effort, with or without news.
    /// </summary>
    public virtual bool IsProving => false;

    /// <summary>Whether it can work on an objective while earlier ones are unproved, or have a tolerance.</summary>
    /// <remarks>
    /// Such a heuristic takes the limits on earlier objectives from <see cref="HeuristicContext.CeilingOf"/>, and its
    /// bounds must hold for all solutions within them. Each spell ahead of the proofs gets an instance of its own.
    /// </remarks>
    public virtual bool HeedsCeilings => false;

    /// <summary>A factor on the share of effort that it gets before it has gained anything.</summary>
    internal virtual double Confidence => 1;

    /// <summary>Takes one turn. Return soon after <see cref="HeuristicContext.KeepGoing"/> gives false, or earlier.</summary>
    public abstract void Run(HeuristicContext context);
}

/// <summary>What a heuristic may see and do.</summary>
public abstract class HeuristicContext
{
    private protected HeuristicContext()
    {
    }

    /// <summary>The best solution so far, from any source. It is a new object whenever it changes.</summary>
    public abstract Solution? Best { get; }

    /// <summary>The model's objectives as they were when the solve began.</summary>
    public abstract IReadOnlyList<Objective> Objectives { get; }

    /// <summary>The position of the objective being worked on. The earlier ones are proved optimal in <see cref="Best"/>.</summary>
    /// <remarks>
    /// For a heuristic that <see cref="Heuristic.HeedsCeilings"/>, they are only within their ceilings.
    /// </remarks>
    public abstract int ObjectiveIndex { get; }

    /// <summary>The best proven bound on that objective.</summary>
    public abstract long Bound { get; }

    /// <summary>The number of the worker, from 0. Use it to vary a heuristic, or to run a deterministic one only once.</summary>
    public abstract int Worker { get; }

    /// <summary>Random numbers that follow from the solve's seed and the worker.</summary>
    public abstract Random Random { get; }

    /// <summary>
    /// Whether the solve is ending. A step that cannot be resumed may outlast its turn, but must return once this is true.
    /// </summary>
    public abstract bool IsStopping { get; }

    /// <summary>The values of the solve's start by variable, where they are not a solution as they stand.</summary>
    internal virtual long[]? Hint => null;

    /// <summary>
    /// The worst value allowed to an objective before the current one. It can tighten, but not loosen.
    /// </summary>
    /// <remarks>
    /// It is the best value found, plus the tolerance; for a maximised objective, less the tolerance.
    /// </remarks>
    public virtual long CeilingOf(int objective) => Best![Objectives[objective].Expression];

    /// <summary>Counts work done, and says whether the turn goes on. Call it at least every millisecond.</summary>
    /// <param name="work">The effort since the last call, in units of about ten nanoseconds, counted and not timed.</param>
    public abstract bool KeepGoing(long work);

    /// <summary>Proposes a solution. If it is partial or breaks a constraint, the engine tries briefly to complete or repair it.</summary>
    /// <returns>Whether this gave a new best solution.</returns>
    public abstract bool Offer(Assignment candidate);

    /// <summary>
    /// States that no solution in which the earlier objectives are optimal is better than <paramref name="bound"/> in this one.
    /// </summary>
    /// <remarks>
    /// This is trusted: a false bound gives a false "optimal". It is ignored if the objective is not the one being worked on.
    /// From a heuristic that <see cref="Heuristic.HeedsCeilings"/>, it speaks of all solutions within the ceilings.
    /// </remarks>
    public abstract void ReportBound(Expr objective, long bound);

    /// <summary>Asks for no more turns until the search moves on to the next objective.</summary>
    public abstract void Retire();
}
