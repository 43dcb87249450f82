using System.Diagnostics;
using System.Runtime.CompilerServices;
using CpEngine.Extending;
using static CpEngine.Kernel.Branchless;

namespace CpEngine.Kernel;

/// <summary>Difference logic: all edges "guard implies target ≥ source + offset", propagated together.</summary>
/// <remarks>
/// A precedence is two edges, one for lower bounds and its mirror for upper bounds. Which edges call for action, and
/// for which, is unpredictable. So the loops compute their answers where they could branch on them.
/// </remarks>
internal sealed class PrecedenceGraph(Trail trail)
{
    readonly Vec<Edge> added = new();
    readonly Vec<int> addedSources = new();
    readonly Vec<bool> addedRefutable = new();
    readonly CycleWatch cycles = new(trail);

    // Of a round: the sources that have moved, the guards that have come true, and the edges that call for action.
    readonly int[] moved = new int[Trail.LongestRound + 1], switched = new int[Trail.LongestRound + 1];
    readonly Vec<int> listed = new();

    // The edges grouped by source, and the places of the guarded ones grouped by guard.
    Edge[] edges = [];
    int[] sources = [];
    bool[] isRefutable = [];
    int[] sourceStarts = [];
    int[] guardStarts = [];
    int[] guarded = [];

    /// <summary>By side: 1 if it is a source, plus 2 if it is a guard.</summary>
    byte[] roles = [];

    public ReadOnlySpan<Edge> Edges => edges;

    /// <summary>The number of edges added so far.</summary>
    public int Count => Math.Max(added.Count, edges.Length);

    /// <summary>
    /// Adds an edge. It is refutable if its guard implies that its target is present, so that a contradiction falsifies the guard.
    /// </summary>
    public void Add(int source, int target, long offset, int guard, bool refutable)
    {
        Debug.Assert(Math.Abs(offset) < 6 * Limits.MaxValue, "Two bounds can be added to it.");
        added.Add(new(offset, target, guard));
        addedSources.Add(source);
        addedRefutable.Add(refutable);
    }

    public int SourceOf(int edge) => sources[edge];

    /// <summary>The places of the edges that leave a side.</summary>
    public (int First, int End) From(int side) => (sourceStarts[side], sourceStarts[side + 1]);

    /// <summary>The places of the edges that a Boolean side guards.</summary>
    public ReadOnlySpan<int> GuardedBy(int side) => guarded.AsSpan(guardStarts[side]..guardStarts[side + 1]);

    public void Seal()
    {
        (sourceStarts, var order) = Buckets.Group(addedSources.Span, 2 * trail.VariableCount);
        (edges, sources, isRefutable) = (new Edge[order.Length], new int[order.Length], new bool[order.Length]);
        var guards = new int[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            (edges[i], sources[i], isRefutable[i]) = (added[order[i]], addedSources[order[i]], addedRefutable[order[i]]);
            guards[i] = edges[i].Guard == Trail.Always ? -1 : edges[i].Guard;
        }

        (guardStarts, guarded) = Buckets.Group(guards, 2 * trail.VariableCount);
        roles = new byte[2 * trail.VariableCount];
        for (var side = 0; side < roles.Length; side++)
        {
            roles[side] =
                (byte)(Bit(sourceStarts[side] < sourceStarts[side + 1]) + (2 * Bit(!GuardedBy(side).IsEmpty)));
        }

        (added.Items, added.Count, addedSources.Items, addedRefutable.Items) = ([], 0, [], []);
    }

    /// <summary>Makes room for variables that were made after sealing.</summary>
    public void EnsureSides(int count)
    {
        Buckets.AddEmpty(ref sourceStarts, count);
        Buckets.AddEmpty(ref guardStarts, count);
        Array.Resize(ref roles, guardStarts.Length);
    }

    /// <summary>Scans every side once, in topological order as far as there is one, so that long chains settle in a single pass.</summary>
    public bool PropagateAll()
    {
        var waiting = new int[2 * trail.VariableCount];
        foreach (var edge in edges)
        {
            waiting[edge.Target] += edge.Guard == Trail.Always ? 1 : 0;
        }

        var ready = new Vec<int>();
        for (var side = 0; side < waiting.Length; side++)
        {
            if (waiting[side] == 0)
            {
                ready.Add(side);
            }
        }

        BeginWave();
        while (ready.Count > 0)
        {
            var side = ready.Pop();
            if (!Scan(side))
            {
                return false;
            }

            foreach (var edge in edges.AsSpan(sourceStarts[side]..sourceStarts[side + 1]))
            {
                if (edge.Guard == Trail.Always && --waiting[edge.Target] == 0)
                {
                    ready.Add(edge.Target);
                }
            }
        }

        for (var side = 0; side < waiting.Length; side++)
        {
            if (waiting[side] > 0 && !Scan(side))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>For assertions: whether no edge that is on could raise its target. Large graphs pass unseen.</summary>
    public bool IsAtFixpoint() => edges.Length > 2000 || Enumerable.Range(0, edges.Length).All(place =>
        !trail.IsTrue(Literal.OfBoolean(edges[place].Guard))
        || trail.IsAbsent(sources[place] >> 1) || trail.IsAbsent(edges[place].Target >> 1)
        || trail.Lower[sources[place]] + edges[place].Offset <= trail.Lower[edges[place].Target]);

    public void BeginWave() => cycles.BeginWave();

    /// <summary>
    /// Draws the consequences of a round of events, for their sides as sources and as guards. It first lists the edges
    /// that call for action, and then acts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propagate(int first, int end)
    {
        Debug.Assert(end - first <= Trail.LongestRound, "The lists have room.");
        var (movedCount, switchedCount) = (0, 0);
        var (events, latest) = (trail.Events, trail.Latest);
        for (var index = first; index < end; index++)
        {
            var side = moved.At(movedCount) = switched.At(switchedCount) = events.At(index).Side;
            var role = roles.At(side);
            movedCount += role & Bit(latest.At(side) == index);
            switchedCount += role >> 1;
        }

        for (var i = 0; i < switchedCount; i++)
        {
            ListGuardedBy(switched.At(i));
        }

        for (var i = 0; i < movedCount; i++)
        {
            ListFrom(moved.At(i));
        }

        return ActOnListed();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExplainPush(int place, long bound, Vec<Literal> reason)
    {
        ref var edge = ref edges.At(place);
        reason.Add(Literal.OfBoolean(edge.Guard));
        reason.Add(new(sources.At(place), bound - edge.Offset));
    }

    /// <summary>The target's upper bound as it was, and no more of the source's lower bound than it takes to contradict that.</summary>
    public void ExplainRefutation(int place, int position, Vec<Literal> reason)
    {
        ref var edge = ref edges.At(place);
        var negatedUpper = trail.LowerAt(edge.Target ^ 1, position);
        reason.Add(new(edge.Target ^ 1, negatedUpper));
        reason.Add(new(sources.At(place), 1 - negatedUpper - edge.Offset));
    }

    bool Scan(int side)
    {
        ListFrom(side);
        return ActOnListed();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void ListGuardedBy(int side)
    {
        var (first, end, lower) = (guardStarts.At(side), guardStarts.At(side + 1), trail.Lower);
        var (places, count) = (listed.WithRoomFor(end - first), listed.Count);
        for (var i = first; i < end; i++)
        {
            var place = places.At(count) = guarded.At(i);
            ref var edge = ref edges.At(place);
            count += Bit(lower.At(sources.At(place)) + edge.Offset > lower.At(edge.Target));
        }

        listed.Count = count;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    void ListFrom(int side)
    {
        var (first, end, lower) = (sourceStarts.At(side), sourceStarts.At(side + 1), trail.Lower);
        if (first == end || trail.IsAbsent(side >> 1))
        {
            return;
        }

        var (places, count, from) = (listed.WithRoomFor(end - first), listed.Count, lower.At(side));
        trail.Work += 1 + ((end - first) >> 2);
        ref var edge = ref edges.At(first);
        for (var place = first; place < end; place++, edge = ref Unsafe.Add(ref edge, 1))
        {
            // Each test leaves its answer in the sign bit: the guard is true and the bound is news, or the guard is
            // not false and the bound is beyond the target.
            var (bound, parity) = (from + edge.Offset, edge.Guard & 1);
            var pushes = (-parity - lower.At(edge.Guard)) & (lower.At(edge.Target) - bound);
            var crosses = (lower.At(edge.Guard ^ 1) - parity) & (-bound - lower.At(edge.Target ^ 1));
            places.At(count) = place;
            count += (int)((pushes | crosses) >>> 63);
        }

        listed.Count = count;
    }

    /// <summary>An edge that is on pushes its target. Any other is contradicted, so its guard is false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool ActOnListed()
    {
        var (count, events, lower) = (listed.Count, trail.Count, trail.Lower);
        listed.Clear();
        for (var i = 0; i < count; i++)
        {
            var place = listed.Items.At(i);
            ref var edge = ref edges.At(place);
            var (bound, parity) = (lower.At(sources.At(place)) + edge.Offset, edge.Guard & 1);
            var isOn = (int)lower.At(edge.Guard) + parity;
            Debug.Assert(isOn is 0 or 1, "A guard is a side of a 0..1 variable.");
            if ((isOn | Bit(isRefutable.At(place))) == 0)
            {
                continue;
            }

            var literal = new Literal(Pick(isOn, edge.Target, edge.Guard ^ 1), Pick(isOn, bound, parity));
            if (!trail.SetBlindly(literal, Pick(isOn, Cause.Edge, Cause.RefutedEdge), place))
            {
                return false;
            }
        }

        return cycles.NoteRound(this, events);
    }

    internal readonly record struct Edge(long Offset, int Target, int Guard);
}
