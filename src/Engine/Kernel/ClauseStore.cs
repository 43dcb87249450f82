using System.Diagnostics;
using System.Runtime.CompilerServices;
using CpEngine.Extending;
using static CpEngine.Kernel.Branchless;

namespace CpEngine.Kernel;

/// <summary>All clauses in one flat arena, propagated by two watched literals each.</summary>
/// <remarks>A clause is a header followed by its literals, at most one on each side. The first two are watched.</remarks>
internal sealed class ClauseStore(Trail trail)
{
    /// <summary>The glue of a clause of the model itself, which is never deleted.</summary>
    public const int Permanent = 0;

    readonly Vec<Literal> arena = new();

    /// <summary>The sides of a round that have watches.</summary>
    readonly int[] watched = new int[Trail.LongestRound + 1];
    WatchList[] lists = new WatchList[2];

    /// <summary>Counts the clauses added, for <see cref="Header.LastUsed"/>. Tests set it forward.</summary>
    public int Clock { get; set; }

    /// <summary>The size of the arena, which is also the place of the next clause.</summary>
    public int End => arena.Count;

    public int LearntCount { get; private set; }

    /// <summary>The literals, with as much again for slack in the arena and for watches.</summary>
    public long Bytes => (long)arena.Count * 3 * Unsafe.SizeOf<Literal>();

    public void EnsureSides(int count)
    {
        if (count > lists.Length)
        {
            Array.Resize(ref lists, Math.Max(count, 2 * lists.Length));
        }
    }

    public ref Header HeaderOf(int clause) => ref Unsafe.As<Literal, Header>(ref arena.Items.At(clause));

    public Span<Literal> LiteralsOf(int clause) => arena.Items.AsSpan(clause + 1, HeaderOf(clause).Size);

    public int Next(int clause) => clause + 1 + HeaderOf(clause).Size;

    /// <summary>Adds a clause of two or more literals, and returns its place.</summary>
    public int Add(ReadOnlySpan<Literal> literals, int glue)
    {
        Debug.Assert(literals.Length >= 2, "A clause has two literals to watch.");
        if (Clock == int.MaxValue)
        {
            HalveClock();
        }

        var clause = arena.Count;
        arena.Add(default);
        arena.AddRange(literals);
        HeaderOf(clause) =
            new() { Size = literals.Length, Glue = (short)Math.Min(glue, short.MaxValue), LastUsed = ++Clock };
        LearntCount += glue == Permanent ? 0 : 1;
        WatchBoth(clause);
        return clause;
    }

    /// <summary>Notes that a clause took part in a conflict.</summary>
    public void Touch(int clause) => HeaderOf(clause).LastUsed = Clock;

    /// <summary>
    /// Visits the clauses with a watched literal that a round of events has made false. A side that has moved again is
    /// left to its later event.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propagate(int first, int end)
    {
        var (events, latest, count) = (trail.Events, trail.Latest, 0);
        for (var index = first; index < end; index++)
        {
            var side = watched.At(count) = events.At(index).Side;
            count += Bit(latest.At(side) == index) & Bit(lists.At(side).Count != 0);
        }

        for (var i = 0; i < count; i++)
        {
            if (!Visit(watched.At(i)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Adds the negations of the clause's literals, but for the one on <paramref name="side"/>.</summary>
    public void Explain(int clause, int side, Vec<Literal> reason)
    {
        foreach (var literal in LiteralsOf(clause))
        {
            if (literal.Side != side)
            {
                reason.Add(!literal);
            }
        }
    }

    /// <summary>Removes the clauses from <paramref name="first"/> on. None may be the reason of an event.</summary>
    public void Truncate(int first)
    {
        var sides = new HashSet<int>();
        for (var clause = first; clause < arena.Count; clause = Next(clause))
        {
            sides.Add(arena[clause + 1].Side ^ 1);
            sides.Add(arena[clause + 2].Side ^ 1);
            LearntCount -= HeaderOf(clause).Glue == Permanent ? 0 : 1;
        }

        foreach (var side in sides)
        {
            ref var list = ref lists[side];
            var kept = 0;
            foreach (var watch in list.Items.AsSpan(0, list.Count))
            {
                if (Math.Max(watch.Clause, ~watch.Clause) < first)
                {
                    list.Items[kept++] = watch;
                }
            }

            list.Count = kept;
        }

        arena.Count = first;
    }

    /// <summary>
    /// Deletes the clauses whose <see cref="Header.LastUsed"/> is negative and those that hold at the root, except reasons.
    /// </summary>
    public void Compact()
    {
        var reasons = new Dictionary<int, int>();
        foreach (var entry in trail.Events.AsSpan(0, trail.Count))
        {
            if (entry.Cause == Cause.Clause)
            {
                reasons[entry.Payload] = 0;
            }
        }

        foreach (var crossing in trail.Crossings)
        {
            if (crossing.Cause == Cause.Clause)
            {
                reasons[crossing.Payload] = 0;
            }
        }

        foreach (ref var list in lists.AsSpan())
        {
            list.Count = 0;
        }

        var end = 0;
        LearntCount = 0;
        for (int clause = 0, next; clause < arena.Count; clause = next)
        {
            next = Next(clause);
            Debug.Assert(HeaderOf(clause) is not { LastUsed: < 0, Glue: Permanent }, "Only learnt clauses are marked.");
            if (reasons.ContainsKey(clause))
            {
                reasons[clause] = end;
                HeaderOf(clause).LastUsed = Clock;
            }
            else if (HeaderOf(clause).LastUsed < 0 || HoldsAtRoot(clause))
            {
                continue;
            }

            end = Move(clause, end);
        }

        arena.Count = end;
        foreach (ref var entry in trail.Events.AsSpan(0, trail.Count))
        {
            entry.Payload = entry.Cause == Cause.Clause ? reasons[entry.Payload] : entry.Payload;
        }

        foreach (ref var crossing in trail.Crossings)
        {
            crossing = crossing.Cause == Cause.Clause ? crossing with { Payload = reasons[crossing.Payload] } : crossing;
        }
    }

    /// <summary>A clock that wrapped round would mark clauses for deletion. Halving keeps their order.</summary>
    void HalveClock()
    {
        Clock /= 2;
        for (var clause = 0; clause < arena.Count; clause = Next(clause))
        {
            HeaderOf(clause).LastUsed >>= 1;
        }
    }

    bool HoldsAtRoot(int clause)
    {
        foreach (var literal in LiteralsOf(clause))
        {
            if (trail.IsTrue(literal) && trail.EventOf(literal) < 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves a clause down, without the unwatched literals that are false at the root, and returns its new end.</summary>
    int Move(int clause, int place)
    {
        var header = HeaderOf(clause);
        var size = 0;
        foreach (var literal in LiteralsOf(clause))
        {
            if (size < 2 || !trail.IsFalse(literal) || trail.EventOf(!literal) >= 0)
            {
                arena[place + ++size] = literal;
            }
        }

        HeaderOf(place) = header with { Size = size, Resume = 0 };
        LearntCount += header.Glue == Permanent ? 0 : 1;
        WatchBoth(place);
        return Next(place);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Visit(int side)
    {
        ref var list = ref lists.At(side);
        var (watches, count, lower) = (list.Items, list.Count, trail.Lower);
        var bound = lower.At(side);
        trail.Work += 1 + (count >> 3);
        for (var i = 0; i < count; i++)
        {
            ref var watch = ref watches.At(i);
            if ((bound < watch.Threshold) | (lower.At(watch.Blocker.Side) >= watch.Blocker.Bound))
            {
                continue;
            }

            var clause = watch.Clause;
            if (clause < 0)
            {
                trail.Work++;
                if (trail.Set(watch.Blocker, Cause.Clause, ~clause))
                {
                    continue;
                }

                list.Count = count;
                return false;
            }

            ref var first = ref arena.Items.At(clause + 1);
            ref var second = ref Unsafe.Add(ref first, 1);
            if (first.Side == (side ^ 1))
            {
                (first, second) = (second, first);
            }

            Debug.Assert(
                second.Side == (side ^ 1) && trail.IsFalse(second), "The watch is on a literal of the clause.");
            watch.Blocker = first;
            if (lower.At(first.Side) >= first.Bound)
            {
                continue;
            }

            trail.Work += 2;
            if (FindOpen(ref HeaderOf(clause), ref first, lower) is >= 0 and var other)
            {
                ref var replacement = ref Unsafe.Add(ref first, other);
                (second, replacement) = (replacement, second);
                AddWatch(second, first, clause);
                watch = watches.At(--count);
                i--;
            }
            else if (!trail.Set(first, Cause.Clause, clause))
            {
                list.Count = count;
                return false;
            }
        }

        list.Count = count;
        return true;
    }

    /// <summary>
    /// The place of an unwatched literal that is not false, or −1. It goes round from the last one found (Gent, 2013).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static int FindOpen(ref Header header, ref Literal first, long[] lower)
    {
        var (size, start) = (header.Size, 2 + header.Resume);
        var place = start;
        do
        {
            ref var literal = ref Unsafe.Add(ref first, place);
            if (lower.At(literal.Side ^ 1) <= -literal.Bound)
            {
                header.Resume = (ushort)(place - 2);
                return place;
            }

            place = place + 1 == size ? 2 : place + 1;
        }
        while (place != start);
        return -1;
    }

    void WatchBoth(int clause)
    {
        var mark = HeaderOf(clause).Size == 2 ? ~clause : clause;
        AddWatch(arena[clause + 1], arena[clause + 2], mark);
        AddWatch(arena[clause + 2], arena[clause + 1], mark);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void AddWatch(Literal literal, Literal blocker, int clause)
    {
        ref var list = ref lists.At(literal.Side ^ 1);
        if (list.Items is null || list.Count == list.Items.Length)
        {
            Array.Resize(ref list.Items, 2 + list.Count + (list.Count / 2));
        }

        list.Items.At(list.Count++) = new() { Threshold = 1 - literal.Bound, Blocker = blocker, Clause = clause };
    }

    /// <summary>As large as a literal, so that it fits a slot of the arena.</summary>
    internal struct Header
    {
        public int Size;

        /// <summary>The number of decision levels among its literals when it was learnt (LBD).</summary>
        public short Glue;

        /// <summary>Where the search for a literal to watch goes on, counted from the third.</summary>
        public ushort Resume;

        public int LastUsed;
    }

    /// <summary>The watched literal is false once the side reaches the threshold. A true blocker spares the look at the clause.</summary>
    struct Watch
    {
        public long Threshold;
        public Literal Blocker;

        /// <summary>The clause's place; its complement if the blocker is the only other literal.</summary>
        public int Clause;
    }

    struct WatchList
    {
        public Watch[] Items;
        public int Count;
    }
}
