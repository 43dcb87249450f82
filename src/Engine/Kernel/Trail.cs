using System.Diagnostics;
using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>The bounds of all variables, and the events that led to them.</summary>
/// <remarks>
/// An optional variable behaves as if it had one more value, "absent", that satisfies every bound. So its bounds never cross: a literal
/// that would cross them makes its presence false instead.
/// </remarks>
internal sealed class Trail
{
    /// <summary>The Boolean side that is always true: the presence of an ordinary variable, the guard of a plain precedence.</summary>
    public const int Always = 1;

    /// <summary>Events are propagated in rounds of at most this many.</summary>
    public const int LongestRound = 64;

    /// <summary>By side.</summary>
    public long[] Lower;

    /// <summary>By side: its last event, or −1.</summary>
    public int[] Latest;

    public Event[] Events = new Event[256];

    /// <summary>By event: its decision level.</summary>
    public int[] Levels = new int[256];

    public int Count;
    public int Level;

    /// <summary>Effort so far, in units of roughly ten nanoseconds.</summary>
    public long Work;

    readonly Vec<Mark> marks = new();
    readonly Vec<Literal> reasons = new();
    readonly Vec<Inference> crossings = new();
    int[] presences;

    public Trail(int capacity) => (Lower, Latest, presences) = (new long[2 * capacity], new int[2 * capacity], new int[capacity]);

    public int VariableCount { get; private set; }

    /// <summary>Whether an inference has failed since this was last cleared.</summary>
    public bool HasFailed { get; set; }

    /// <summary>The last inference that contradicted the bounds.</summary>
    public Inference Failure { get; private set; }

    /// <summary>The inferences that made optional variables absent.</summary>
    public Span<Inference> Crossings => crossings.Span;

    public int NewVariable(long min, long max, int presence)
    {
        var variable = VariableCount++;
        if (variable == presences.Length)
        {
            Array.Resize(ref presences, 2 * VariableCount);
            Array.Resize(ref Lower, 4 * VariableCount);
            Array.Resize(ref Latest, 4 * VariableCount);
        }

        (Lower[2 * variable], Lower[(2 * variable) + 1]) = (min, -max);
        (Latest[2 * variable], Latest[(2 * variable) + 1]) = (-1, -1);
        presences[variable] = presence;
        return variable;
    }

    public bool IsTrue(Literal literal) => Lower.At(literal.Side) >= literal.Bound;

    public bool IsFalse(Literal literal) => Lower.At(literal.Side ^ 1) > -literal.Bound;

    public bool IsFixed(int variable) => Lower.At(2 * variable) + Lower.At((2 * variable) + 1) == 0;

    public bool IsAlwaysPresent(int variable) => presences.At(variable) == Always;

    public bool IsAbsent(int variable) => !IsAlwaysPresent(variable) && IsFalse(PresenceOf(variable));

    public Literal PresenceOf(int variable) => presences[variable] == Always ? Literal.True : Literal.OfBoolean(presences[variable]);

    /// <summary>Makes a literal true. On a contradiction it records the <see cref="Failure"/> and returns false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Set(Literal literal, int cause, int payload)
    {
        if (IsTrue(literal))
        {
            return true;
        }

        if (IsFalse(literal))
        {
            return Cross(new(literal, cause, payload));
        }

        Debug.Assert(literal.Variable < VariableCount, "The literal belongs to this state.");
        if (Count == Events.Length)
        {
            Grow();
        }

        var (side, index) = (literal.Side, Count++);
        ref var entry = ref Events.At(index);
        entry.Old = Lower.At(side);
        entry.New = literal.Bound;
        entry.Side = side;
        entry.Previous = Latest.At(side);
        entry.Cause = cause;
        entry.Payload = payload;
        Levels.At(index) = Level;
        Lower.At(side) = literal.Bound;
        Latest.At(side) = index;
        return true;
    }

    /// <summary>
    /// As <see cref="Set"/>, for a caller whose literals are true already as often as not. It does not branch on that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SetBlindly(Literal literal, int cause, int payload)
    {
        if (IsFalse(literal) || Count == Events.Length)
        {
            return SetOutOfLine(literal, cause, payload);
        }

        var (side, index) = (literal.Side, Count);
        var (old, previous) = (Lower.At(side), Latest.At(side));
        var isNew = Branchless.Bit(old < literal.Bound);
        ref var entry = ref Events.At(index);
        entry.Old = old;
        entry.New = literal.Bound;
        entry.Side = side;
        entry.Previous = previous;
        entry.Cause = cause;
        entry.Payload = payload;
        Levels.At(index) = Level;
        Lower.At(side) = Branchless.Pick(isNew, literal.Bound, old);
        Latest.At(side) = Branchless.Pick(isNew, index, previous);
        Count = index + isNew;
        return true;
    }

    /// <summary>
    /// Makes an open literal true within the last event, which gets a new cause, if that is on the same side.
    /// </summary>
    public bool TryExtendLast(Literal literal, int cause)
    {
        ref var last = ref Events[Count - 1];
        if (last.Side != literal.Side || IsFalse(literal))
        {
            return false;
        }

        (last.Cause, last.New, Lower[literal.Side]) = (cause, literal.Bound, literal.Bound);
        return true;
    }

    /// <summary>Keeps a reason until its level is undone, and returns its place. The length stands first, in a literal's bound.</summary>
    public int Store(ReadOnlySpan<Literal> reason)
    {
        var place = reasons.Count;
        reasons.Add(new(0, reason.Length));
        reasons.AddRange(reason);
        return place;
    }

    public ReadOnlySpan<Literal> StoredReason(int place) => reasons.Items.AsSpan(place + 1, (int)reasons[place].Bound);

    /// <summary>The event that made a true literal true; −1 if it was true before any event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EventOf(Literal literal)
    {
        Debug.Assert(IsTrue(literal), "Only a true literal has an event.");
        var index = Latest.At(literal.Side);
        while (index >= 0 && Events.At(index).Old >= literal.Bound)
        {
            index = Events.At(index).Previous;
        }

        return index;
    }

    /// <summary>A side's lower bound just before the event at <paramref name="position"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long LowerAt(int side, int position)
    {
        var bound = Lower[side];
        for (var index = Latest.At(side); index >= position; index = Events.At(index).Previous)
        {
            bound = Events.At(index).Old;
        }

        return bound;
    }

    public long RootLower(int side) => LowerAt(side, SizeAt(0));

    /// <summary>Whether a variable has just two values at the root.</summary>
    public bool IsBoolean(int variable) => WidthAt(0, variable, 2) == 1;

    /// <summary>
    /// How far apart a variable's bounds were at a level, up to a cap. That keeps the walk through its events short.
    /// </summary>
    public long WidthAt(int level, int variable, long cap)
    {
        var (width, size) = (-Lower[(2 * variable) + 1] - Lower[2 * variable], SizeAt(level));
        for (var side = 2 * variable; side <= (2 * variable) + 1; side++)
        {
            for (var index = Latest[side]; index >= size && width < cap; index = Events[index].Previous)
            {
                width += Events[index].New - Events[index].Old;
            }
        }

        return Math.Min(width, cap);
    }

    /// <summary>The number of events at levels up to and including <paramref name="level"/>.</summary>
    public int SizeAt(int level) => level < Level ? marks[level].Events : Count;

    public void PushLevel()
    {
        marks.Add(new(Count, reasons.Count, crossings.Count));
        Level++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backtrack(int level)
    {
        var mark = marks[level];
        for (var index = Count - 1; index >= mark.Events; index--)
        {
            ref var entry = ref Events.At(index);
            Debug.Assert(Latest[entry.Side] == index && Lower[entry.Side] == entry.New, "Events are undone in order.");
            Lower.At(entry.Side) = entry.Old;
            Latest.At(entry.Side) = entry.Previous;
        }

        (Count, reasons.Count, crossings.Count) = mark;
        marks.Count = Level = level;
    }

    /// <summary>Replaces the events after the current level's first by one for each side, with no reason.</summary>
    public void MergeLevel()
    {
        var (level, first) = (Level - 1, Events[marks[Level - 1].Events].Literal);
        var bounds = new Vec<Literal>();
        bounds.Add(first);
        for (var index = marks[level].Events; index < Count; index++)
        {
            if (Latest[Events[index].Side] == index)
            {
                bounds.Add(Events[index].Literal);
            }
        }

        Backtrack(level);
        PushLevel();
        foreach (var bound in bounds.Span)
        {
            Set(bound, Cause.Decision, 0);
        }
    }

    /// <summary>Drops the events of level 0, which are never undone or explained.</summary>
    public void ForgetRoot()
    {
        Debug.Assert(Level == 0, "Only the root is forgotten.");
        for (var index = 0; index < Count; index++)
        {
            Latest[Events[index].Side] = -1;
        }

        Count = reasons.Count = crossings.Count = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    bool SetOutOfLine(Literal literal, int cause, int payload) => Set(literal, cause, payload);

    [MethodImpl(MethodImplOptions.NoInlining)]
    bool Cross(Inference inference)
    {
        if (IsAlwaysPresent(inference.Literal.Variable))
        {
            (Failure, HasFailed) = (inference, true);
            return false;
        }

        var absence = !PresenceOf(inference.Literal.Variable);
        if (IsTrue(absence))
        {
            return true;
        }

        crossings.Add(inference);
        return Set(absence, Cause.Crossing, crossings.Count - 1);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Grow()
    {
        Array.Resize(ref Events, 2 * Count);
        Array.Resize(ref Levels, 2 * Count);
    }

    readonly record struct Mark(int Events, int Reasons, int Crossings);
}
