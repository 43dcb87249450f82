using CpEngine.Kernel;

namespace CpEngine.Extending;

/// <summary>What a propagator may do while it runs. Each inference returns false when it leaves no solution.</summary>
/// <remarks>
/// A reason is a set of true literals that, with the constraint, implies the inference. Without one the engine uses the domains of all
/// watched variables, which is sound but teaches the search little. An empty reason says that the inference always holds.
/// </remarks>
public sealed class PropagationContext : Domains
{
    /// <summary>One run may move this many bounds, and some more for each variable. That takes about 40 MB.</summary>
    const int MaxEventsPerRun = 1_000_000, MaxEventsPerVariable = 256;

    /// <summary>A run that has moved this many bounds is watched for creeping.</summary>
    const int LongRun = 1 << 10;

    readonly Vec<Literal> extended = new();
    PropagatorSlot slot = null!;
    int firstEvent;

    internal PropagationContext(EngineState state)
        : base(state)
    {
    }

    /// <summary>The tags of the watches that fired since the last run, each once. On a first run, all tags.</summary>
    public ReadOnlySpan<int> ChangedTags => slot.ChangedTags.Span;

    /// <summary>A buffer to build a reason in. It is empty at the start of each run.</summary>
    public ReasonBuffer Reason { get; } = new();

    /// <summary>The number of decisions in force. At 0, every inference is final and needs no reason.</summary>
    public int Depth => Trail.Level;

    /// <summary>Whether no backjump undoes this level, so that the default reason is as good as any.</summary>
    internal bool IsAtFloor => Trail.Level <= State.Floor;

    /// <inheritdoc cref="ExplanationContext.RootMin"/>
    internal long RootMin(IntView variable) => Trail.RootLower(variable.Side) + variable.Offset;

    /// <summary>Makes a literal true, with the default reason.</summary>
    public bool Infer(Literal literal) => IsSettled(literal) || Record(literal, ReasonKind.Default, 0);

    /// <summary>Makes a literal true, with the given reason.</summary>
    public bool Infer(Literal literal, params ReadOnlySpan<Literal> because) =>
        IsSettled(literal) || Record(literal, ReasonKind.Stored, Trail.Store(because));

    /// <summary>Makes a literal true. <see cref="Propagator.Explain"/> gets <paramref name="note"/> if the reason is ever needed.</summary>
    public bool InferLazily(Literal literal, int note) => IsSettled(literal) || Record(literal, ReasonKind.Lazy, note);

    /// <summary>Raises a variable's minimum, with the default reason.</summary>
    public bool SetMin(IntView variable, long value) => Infer(variable.AtLeast(value));

    /// <summary>Raises a variable's minimum, with the given reason.</summary>
    public bool SetMin(IntView variable, long value, params ReadOnlySpan<Literal> because) => Infer(variable.AtLeast(value), because);

    /// <summary>Lowers a variable's maximum, with the default reason.</summary>
    public bool SetMax(IntView variable, long value) => Infer(variable.AtMost(value));

    /// <summary>Lowers a variable's maximum, with the given reason.</summary>
    public bool SetMax(IntView variable, long value, params ReadOnlySpan<Literal> because) => Infer(variable.AtMost(value), because);

    /// <summary>Removes a value, with the default reason. A value between the bounds stays unless it has an equality literal.</summary>
    public bool Remove(IntView variable, long value) => Infer(Removal(variable, value, out _));

    /// <summary>Removes a value, with the given reason. A value between the bounds stays unless it has an equality literal.</summary>
    public bool Remove(IntView variable, long value, params ReadOnlySpan<Literal> because)
    {
        var removal = Removal(variable, value, out var bound);
        extended.Clear();
        extended.AddRange(because);
        extended.Add(bound);
        return Infer(removal, extended.Span);
    }

    /// <summary>Reports that the given true literals leave no solution.</summary>
    /// <returns>False, to be returned from the propagator.</returns>
    public bool Fail(params ReadOnlySpan<Literal> because) => Infer(Literal.False, because);

    /// <summary>
    /// Counts effort beyond one unit for each watch, in units of about ten nanoseconds, towards work limits and the sharing of time.
    /// </summary>
    public void AddWork(long units) => Trail.Work += units;

    internal bool Run(PropagatorSlot running)
    {
        (slot, firstEvent) = (running, Trail.Count);
        Reason.Clear();
        Trail.HasFailed = false;
        var holds = running.Propagator.Propagate(this);
        return !Trail.HasFailed && (holds || Infer(Literal.False));
    }

    /// <summary>The literal that takes a value away, and the present bound that this rests on.</summary>
    Literal Removal(IntView variable, long value, out Literal bound)
    {
        bound = Literal.True;
        if (!Contains(variable, value))
        {
            return Literal.True;
        }

        if (State.Values.Equality(variable, value) is { } equality)
        {
            return !equality;
        }

        if (value == Min(variable))
        {
            bound = variable.AtLeast(value);
            return variable.AtLeast(value + 1);
        }

        if (value == Max(variable))
        {
            bound = variable.AtMost(value);
            return variable.AtMost(value - 1);
        }

        return Literal.True;
    }

    bool Record(Literal literal, ReasonKind kind, int payload) =>
        !Trail.HasFailed && Trail.Set(literal, Cause.OfPropagator(slot.Id, kind), payload);

    /// <summary>Whether a literal holds with no new event.</summary>
    bool IsSettled(Literal literal) => IsTrue(literal) || (Trail.Count - firstEvent > LongRun && TryMerge(literal));

    /// <summary>
    /// A propagator that creeps in a loop of its own cannot be suspended. So steps of one bound become one event, with
    /// the default reason; and if the trail fills all the same, the solve ends.
    /// </summary>
    bool TryMerge(Literal literal)
    {
        State.Stop.Poll();
        if (Trail.Count - firstEvent > MaxEventsPerRun + ((long)MaxEventsPerVariable * Trail.VariableCount))
        {
            throw new InsufficientMemoryException($"{slot.Propagator.Name} moved over a million bounds in one run.");
        }

        return Trail.Count - firstEvent > MaxEventsPerRun / 16 && !Trail.HasFailed
            && Trail.TryExtendLast(literal, Cause.OfPropagator(slot.Id, ReasonKind.Default));
    }
}
