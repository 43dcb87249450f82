using CpEngine.Kernel;

namespace CpEngine.Extending;

/// <summary>Chooses the search's decisions. The engine explores the opposite of each, so no brancher can lose a solution.</summary>
public abstract class Brancher
{
    /// <summary>Picks a literal that is neither true nor false yet. It is asked afresh after every propagation and backtrack.</summary>
    /// <returns>The literal, or null when it has nothing left to decide. The engine then completes the solution.</returns>
    /// <remarks>For a bound on an interval that may yet be absent, the engine first decides that the interval is present.</remarks>
    public abstract Literal? Decide(BranchingContext context);
}

/// <summary>What a brancher may see.</summary>
public sealed class BranchingContext : Domains
{
    long[] conflicts = [];

    internal BranchingContext(EngineState state, Random random)
        : base(state) => Random = random;

    /// <summary>Random numbers that follow from the solve's seed.</summary>
    public Random Random { get; }

    /// <summary>The best solution so far.</summary>
    public Solution? Best { get; internal set; }

    /// <summary>The number of conflicts that the variable has had a part in.</summary>
    public long ConflictsOf(IntView variable) => conflicts.Length == 0 ? 0 : conflicts[variable.Variable];

    internal void CountConflict(int variable)
    {
        if (variable < State.SealedVariables)
        {
            conflicts = conflicts.Length == 0 ? new long[State.SealedVariables] : conflicts;
            conflicts[variable]++;
        }
    }
}
