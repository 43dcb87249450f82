using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>The settings of one tree search. Workers differ in these, so that they do not all take the same path.</summary>
internal sealed record SearchStyle
{
    public bool Learns { get; init; } = true;

    /// <summary>
    /// Whether it goes on after each solution to find all others, and so must branch on nothing but the model's own variables.
    /// </summary>
    public bool Enumerates { get; init; }

    /// <summary>
    /// Whether it leaves the Booleans that no conflict has met to the greedy completion, even when it follows a solution.
    /// </summary>
    public bool IsGreedy { get; init; }

    /// <summary>The position of the objective that it works on.</summary>
    public int Stage { get; init; }

    /// <summary>The number of conflicts before the first restart.</summary>
    public double FirstRestart { get; init; } = 64;

    public double RestartGrowth { get; init; } = 1.05;

    /// <summary>How much of a literal's activity is left after each conflict.</summary>
    public double Decay { get; init; } = 0.97;

    /// <summary>
    /// Once there is a solution, one in this many restarts follows it, and the others take the side that fails sooner. With 0, none does.
    /// </summary>
    public int GuidedPeriod { get; init; } = 1;

    /// <inheritdoc cref="PropagatorQueue.Patience"/>
    public int Patience => Observer?.Patience ?? 64;

    public ISearchObserver? Observer { get; init; }

    public static SearchStyle For(SolveOptions options) => new() { Learns = options.Learning, Observer = options.Observer };
}

/// <summary>Lets a test watch a tree search, for instance to audit it against a known solution. Several workers may call at once.</summary>
internal interface ISearchObserver
{
    /// <summary>
    /// A low value makes every search take itself to be creeping, so that small models test that too.
    /// </summary>
    int? Patience => null;

    /// <summary>A propagation has ended, at a fixpoint or in a failure.</summary>
    void Propagated(EngineState state, bool holds)
    {
    }

    /// <summary>A bound on an objective holds from now on.</summary>
    void Required(EngineState state, Literal literal)
    {
    }

    /// <summary>
    /// A clause was derived, here or by another worker, from the constraints and the required bounds.
    /// </summary>
    void Learnt(EngineState state, ReadOnlySpan<Literal> clause)
    {
    }

    /// <summary>A spare variable stands for a sum from now on.</summary>
    void Defined(EngineState state, IntView sum, IntView[] terms)
    {
    }

    /// <summary>All variables were fixed with no propagator objecting, yet the checker refused the values.</summary>
    void Rejected(EngineState state)
    {
    }
}
