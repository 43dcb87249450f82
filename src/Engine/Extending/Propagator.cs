using CpEngine.Differences;

namespace CpEngine.Extending;

/// <summary>Removes values that cannot be part of a solution. Each worker has its own, so it may keep buffers and state.</summary>
/// <remarks>
/// A propagator posted under a condition runs only while that condition is true, and the engine adds the condition to its reasons.
/// State that must follow the search belongs in a <see cref="TrailedArray"/> or a <see cref="TrailedValue"/>.
/// </remarks>
public abstract class Propagator
{
    /// <summary>When it runs, relative to the other propagators that are awake.</summary>
    public virtual Priority Priority => Priority.Normal;

    /// <summary>Whether a second run straight after the first never infers more. If so, its own inferences do not wake it.</summary>
    public virtual bool IsIdempotent => false;

    /// <summary>Its name in the statistics.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>Whether a run is charged only the work that it adds, and not a unit for each watch.</summary>
    internal virtual bool CountsOwnWork => false;

    /// <summary>Says which changes wake the propagator. It also runs once at the start.</summary>
    public abstract void Attach(Watcher watcher);

    /// <summary>Makes its inferences.</summary>
    /// <returns>False as soon as a call on <paramref name="context"/> has returned false, or to say that no solution is left.</returns>
    public abstract bool Propagate(PropagationContext context);

    /// <summary>Gives the reason for an inference made with <see cref="PropagationContext.InferLazily"/>, if it is ever needed.</summary>
    /// <param name="literal">What to explain. It may be weaker than what was inferred.</param>
    /// <param name="note">The number passed with the inference.</param>
    /// <param name="context">The domains as they were just before the inference, and the place to add the reason.</param>
    public virtual void Explain(Literal literal, int note, ExplanationContext context) => context.AddWatchedDomains();

    /// <summary>Adds the linear rows that it implies at this node, each resting on its true condition too.</summary>
    internal virtual void Linearize(LinearSystem system, Literal condition)
    {
    }

    /// <summary>
    /// Gives a lemma if a point breaks its constraint among creeping variables, and returns whether it did.
    /// </summary>
    internal virtual bool Split(Candidate point) => false;
}

/// <summary>The order in which woken propagators run. Clauses and precedences come before all of them.</summary>
public enum Priority
{
    /// <summary>For constant or small linear cost.</summary>
    High,

    /// <summary>For most propagators.</summary>
    Normal,

    /// <summary>For global reasoning that sorts or sweeps.</summary>
    Low,

    /// <summary>For the costliest, which should see everyone else's inferences first.</summary>
    Lowest,
}
