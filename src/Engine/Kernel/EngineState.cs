using System.Diagnostics;
using System.Runtime.CompilerServices;
using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>One worker's variables, clauses, precedences and propagators, and the loop that brings them to a fixpoint.</summary>
internal sealed class EngineState
{
    /// <summary>The stop signal is looked at after each such amount of work, about a millisecond.</summary>
    const int WorkBetweenPolls = 100_000;

    /// <summary>
    /// Events at the root are dropped in the middle of a propagation past this many, so that creeping bounds take no memory.
    /// </summary>
    const int MaxRootEvents = 1 << 18;

    /// <summary>The floor's events are merged once they are this many more than one for each side.</summary>
    const int MaxFloorEvents = 1 << 16;

    readonly PropagationContext context;
    readonly Vec<Literal> simplified = new();

    // The first events that clauses, precedences and propagators have not yet seen.
    int clauseHead;
    int edgeHead;
    int wakeHead;
    bool hasStarted;
    long nextPoll;

    public EngineState(Model model, int modelVariables, StopSignal stop)
    {
        (Model, ModelVariables, Stop) = (model, modelVariables, stop);
        Trail = new(modelVariables + 1);
        (Clauses, Precedences, Propagators, Values) = (new(Trail), new(Trail), new(Trail), new(Trail));
        (context, Explainer, Channels) = (new(this), new(this), new(this));
        NewVariable(0, 0);
    }

    public Model Model { get; }

    /// <summary>The variables from 1 to this are the model's. Later ones are helpers.</summary>
    public int ModelVariables { get; }

    public StopSignal Stop { get; }

    public Trail Trail { get; }

    public ClauseStore Clauses { get; }

    public PrecedenceGraph Precedences { get; }

    public PropagatorQueue Propagators { get; }

    public ValueEncodings Values { get; }

    public ValueChannels Channels { get; }

    public TrailedMemory Memory { get; } = new();

    public Explainer Explainer { get; }

    public DerivedVariables Derived => field ??= new(this);

    /// <summary>Whether the set-up is over.</summary>
    public bool IsSealed => SealedVariables < int.MaxValue;

    /// <summary>The number of variables that the set-up made. Later ones are <see cref="Derived"/>.</summary>
    public int SealedVariables { get; private set; } = int.MaxValue;

    /// <summary>The deepest level that no backjump passes. Inferences down to it need no sharp reason.</summary>
    public int Floor { get; set; }

    /// <summary>Whether a contradiction was found at level 0.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>The number of bounds that have changed so far.</summary>
    public long Propagations { get; private set; }

    /// <summary>An estimate of the memory in use, from the sizes of the arrays that matter.</summary>
    public long Bytes => Clauses.Bytes + Channels.Bytes
        + (200L * Trail.VariableCount) + (36L * Precedences.Count) + (64L * Trail.Events.Length);

    /// <summary>Room for a value of each of the model's variables, for checkers.</summary>
    public long[] ScratchValues => field ??= new long[ModelVariables + 1];

    public int NewVariable(long min, long max, int presence = Trail.Always)
    {
        Stop.Poll();
        ThrowIfSealed();
        var variable = Trail.NewVariable(min, max, presence);
        Clauses.EnsureSides(2 * Trail.VariableCount);
        return variable;
    }

    /// <summary>
    /// Makes a variable during search, at any level. Clauses may mention it, and nothing else watches it.
    /// </summary>
    public int NewLateVariable(long min, long max)
    {
        Debug.Assert(IsSealed, "Until then, variables are ordinary.");
        var variable = Trail.NewVariable(min, max, Trail.Always);
        Clauses.EnsureSides(2 * Trail.VariableCount);
        Precedences.EnsureSides(2 * Trail.VariableCount);
        Propagators.EnsureSides(2 * Trail.VariableCount);
        return variable;
    }

    public bool IsDifference(int variable) => variable >= SealedVariables && !Derived[variable].IsAnchor;

    /// <summary>The hot loops index their tables unchecked, so nothing may be added behind their backs.</summary>
    public void ThrowIfSealed()
    {
        if (IsSealed)
        {
            throw new InvalidOperationException(
                "The set-up is over. Make variables, literals, clauses and watches in Post, Attach or CreateBrancher.");
        }
    }

    /// <summary>Adds a clause at level 0, or at a level that is never left while the clause exists.</summary>
    /// <remarks>
    /// A bound on an optional variable counts only if that is present, so such a clause also has a literal for its absence.
    /// </remarks>
    public void AddClause(ReadOnlySpan<Literal> literals, int glue = ClauseStore.Permanent)
    {
        Stop.Poll();
        simplified.Clear();
        foreach (var literal in literals)
        {
            if (Trail.IsTrue(literal))
            {
                return;
            }

            simplified.Add(literal);
        }

        // Of several literals on one side, the weakest says it all.
        simplified.Span.Sort(static (a, b) => a.Side != b.Side ? a.Side - b.Side : a.Bound.CompareTo(b.Bound));
        var (size, optional) = (0, Literal.False);
        foreach (var literal in simplified.Span)
        {
            if (Trail.IsFalse(literal))
            {
                optional = Trail.IsAlwaysPresent(literal.Variable) ? optional : literal;
            }
            else if (size > 0 && simplified[size - 1].Side == (literal.Side ^ 1) && simplified[size - 1].Bound <= 1 - literal.Bound)
            {
                return;
            }
            else if (size == 0 || simplified[size - 1].Side != literal.Side)
            {
                simplified[size++] = literal;
            }
        }

        if (size > 1)
        {
            Clauses.Add(simplified.Span[..size], glue);
        }
        else
        {
            Assert(size == 1 ? simplified[0] : optional);
        }
    }

    /// <summary>Makes a literal true at the current level, for no reason that conflict analysis could use.</summary>
    public bool Assert(Literal literal)
    {
        var holds = Trail.Set(literal, Cause.Decision, 0);
        IsInfeasible |= !holds && Trail.Level == 0;
        return holds;
    }

    /// <summary>Throws if the solve is stopping. It goes by counted work, and so suits the tightest loops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Poll()
    {
        if (Trail.Work > nextPoll)
        {
            nextPoll = Trail.Work + WorkBetweenPolls;
            Stop.ThrowIfRaised();
        }
    }

    public void Seal()
    {
        ThrowIfSealed();
        Channels.Seal();
        SealedVariables = Trail.VariableCount;
        Precedences.Seal();
        Stop.ThrowIfRaised();
        Propagators.Seal(Values);
    }

    /// <summary>Opens a decision level. The one before must be at its fixpoint if it is ever returned to.</summary>
    public void PushLevel()
    {
        Trail.PushLevel();
        Memory.PushLevel();
        Propagators.PushLevel();
    }

    /// <summary>Opens a decision level with an undecided literal.</summary>
    public void Decide(Literal literal)
    {
        Debug.Assert(!Trail.IsTrue(literal) && !Trail.IsFalse(literal), "A decision is open.");
        PushLevel();
        Trail.Set(literal, Cause.Decision, 0);
    }

    public void Backtrack(int level)
    {
        if (level < Trail.Level)
        {
            Trail.Backtrack(level);
            Memory.Backtrack(level);
            Propagators.Backtrack();
            clauseHead = edgeHead = wakeHead = Trail.Count;
        }
    }

    /// <summary>
    /// Merges the events of the current level, which is the floor and has been propagated, into one for each side if
    /// they have piled up. Each flipped decision adds some, and a wide domain can be flipped through for ever.
    /// </summary>
    public void CompactFloor()
    {
        Debug.Assert(Trail.Level == Floor && wakeHead == Trail.Count, "No event is still to be seen or resolved on.");
        if (Floor > 0 && Trail.Count - Trail.SizeAt(Floor - 1) > MaxFloorEvents + (2 * Trail.VariableCount))
        {
            Trail.MergeLevel();
            Memory.MergeLevel();
            clauseHead = edgeHead = wakeHead = Trail.Count;
        }
    }

    /// <summary>
    /// Propagates to the fixpoint, unless <see cref="PropagatorQueue.HasSuspended"/>. On false, the trail holds the
    /// failure.
    /// </summary>
    public bool Propagate()
    {
        if (IsInfeasible)
        {
            return false;
        }

        Debug.Assert(IsSealed, "The watches are indexed.");
        var first = clauseHead;
        Propagators.BeginWave();
        var holds = (hasStarted || Precedences.PropagateAll()) && RunToFixpoint();
        hasStarted = true;
        Propagations += Math.Max(0, Trail.Count - first);
        Debug.Assert(!holds || Precedences.IsAtFixpoint(), "Every precedence that is on holds of the bounds.");
        if (Trail.Level == 0)
        {
            IsInfeasible = !holds;
            ForgetRoot();
        }

        return holds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool RunToFixpoint()
    {
        var (trail, channels, clauses, precedences) = (Trail, Channels, Clauses, Precedences);
        precedences.BeginWave();
        while (true)
        {
            Poll();
            if (clauseHead < trail.Count)
            {
                var first = clauseHead;
                clauseHead = Math.Min(trail.Count, first + Trail.LongestRound);
                trail.Work += clauseHead - first;
                if (!channels.Propagate(first, clauseHead) || !clauses.Propagate(first, clauseHead))
                {
                    return false;
                }
            }
            else if (edgeHead < trail.Count)
            {
                var first = edgeHead;
                edgeHead = Math.Min(trail.Count, first + Trail.LongestRound);
                trail.Work += edgeHead - first;
                if (!precedences.Propagate(first, edgeHead))
                {
                    return false;
                }
            }
            else
            {
                Propagators.Wake(wakeHead, wakeHead = trail.Count);
                trail.Work++;
                if (trail.Count > MaxRootEvents && trail.Level == 0)
                {
                    ForgetRoot();
                }

                if (Propagators.Dequeue() is not { } slot)
                {
                    Propagators.EndWave();
                    return true;
                }

                if (!Propagators.Run(slot, context))
                {
                    return false;
                }
            }
        }
    }

    void ForgetRoot()
    {
        Trail.ForgetRoot();
        clauseHead = edgeHead = wakeHead = 0;
    }
}
