using System.Diagnostics;
using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>Derives the first-UIP clause from a conflict, asking each event only for the bound that is needed of it.</summary>
internal sealed class ConflictAnalyzer(EngineState state)
{
    readonly Trail trail = state.Trail;
    readonly ClauseMinimizer minimizer = new(state);
    readonly Vec<Literal> reason = new();
    readonly Vec<int> earlier = new();

    // By event: the conflict that last met it, and the bound needed of it there.
    int[] seen = [];
    long[] needed = [];
    int stamp;
    int conflictLevel;
    int open;

    /// <summary>Events up to this level count as facts, and are left out of clauses.</summary>
    public int RootLevel { get; set; }

    /// <summary>The true literals that cannot all hold. <see cref="Analyze"/> starts from these.</summary>
    public Vec<Literal> Conflict { get; } = new();

    /// <summary>The clause learnt: first the literal to assert, then the one that was falsified last.</summary>
    public Vec<Literal> Clause { get; } = new();

    /// <summary>The events that the last analysis met.</summary>
    public Vec<int> Involved { get; } = new();

    public int BackjumpLevel { get; private set; }

    public int Glue { get; private set; }

    /// <summary>As much of an involved event as the last analysis needed.</summary>
    public Literal NeededOf(int index) => new(trail.Events.At(index).Side, needed.At(index));

    /// <summary>Takes the trail's failure as the conflict.</summary>
    public void LoadFailure()
    {
        Conflict.Clear();
        state.Explainer.ExplainFailure(Conflict);
    }

    /// <summary>The deepest level in the conflict. It can be below the current one, where a propagator noticed late.</summary>
    public int ConflictLevel()
    {
        var last = -1;
        foreach (var literal in Conflict.Span)
        {
            last = Math.Max(last, trail.EventOf(literal));
        }

        return last < 0 ? 0 : trail.Levels[last];
    }

    /// <summary>Learns from the conflict, whose level must be above the root and hold exactly one event without a reason.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Analyze(int level)
    {
        Begin(level, Conflict.Span);
        Debug.Assert(
            level > RootLevel && open > 0, "The conflict has a literal of its level, which is above the root.");
        var index = trail.SizeAt(level);
        while (true)
        {
            while (seen.At(--index) != stamp)
            {
            }

            if (--open == 0)
            {
                break;
            }

            Resolve(index);
        }

        minimizer.Minimize(earlier, index, needed, trail.SizeAt(RootLevel));
        Clause.Clear();
        Clause.Add(!NeededOf(index));
        (BackjumpLevel, Glue) = (earlier.Count == 0 ? RootLevel : trail.Levels[earlier[earlier.Count - 1]], 1);
        for (int i = earlier.Count - 1, previous = level; i >= 0; i--)
        {
            var other = earlier[i];
            Clause.Add(!NeededOf(other));
            Glue += trail.Levels.At(other) == previous ? 0 : 1;
            previous = trail.Levels.At(other);
        }

        Debug.Assert(BackjumpLevel < level, "The clause asserts its first literal.");
    }

    /// <summary>
    /// Traces a conflict back to the assumptions, which are the events without a reason at the level above the root.
    /// The <see cref="Clause"/> then says that one of those is false (Eén and Sörensson, 2003).
    /// </summary>
    public void AnalyzeFinal()
    {
        Begin(RootLevel + 1, Conflict.Span);
        Debug.Assert(earlier.Count == 0, "The conflict rests on no decision.");
        Clause.Clear();
        for (var index = trail.SizeAt(conflictLevel); open > 0; open--)
        {
            while (seen.At(--index) != stamp)
            {
            }

            if (trail.Events.At(index).Cause == Cause.Decision)
            {
                Clause.Add(!NeededOf(index));
            }
            else
            {
                Resolve(index);
            }
        }
    }

    void Begin(int level, ReadOnlySpan<Literal> literals)
    {
        if (seen.Length < trail.Count || stamp == int.MaxValue)
        {
            (seen, needed, stamp) = (new int[trail.Events.Length], new long[trail.Events.Length], 0);
        }

        (conflictLevel, open) = (level, 0);
        stamp++;
        earlier.Clear();
        Involved.Clear();
        Mark(literals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Resolve(int index)
    {
        Debug.Assert(trail.Events[index].Cause != Cause.Decision, "A level has one event without a reason, its first.");
        state.Poll();
        if (trail.Events.At(index).Cause == Cause.Clause)
        {
            state.Clauses.Touch(trail.Events.At(index).Payload);
        }

        reason.Clear();
        state.Explainer.ExplainEvent(index, needed.At(index), reason);
        Debug.Assert(reason.Span.ToArray().All(premise => trail.EventOf(premise) < index), "Reasons come first.");
        Mark(reason.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Mark(ReadOnlySpan<Literal> literals)
    {
        var rootSize = trail.SizeAt(RootLevel);
        trail.Work += 2 + literals.Length;
        foreach (var literal in literals)
        {
            var index = trail.EventOf(literal);
            if (index < rootSize)
            {
                continue;
            }

            if (seen.At(index) == stamp)
            {
                needed.At(index) = Math.Max(needed.At(index), literal.Bound);
                continue;
            }

            seen.At(index) = stamp;
            needed.At(index) = literal.Bound;
            Involved.Add(index);
            if (trail.Levels.At(index) == conflictLevel)
            {
                open++;
            }
            else
            {
                earlier.Add(index);
            }
        }
    }
}
