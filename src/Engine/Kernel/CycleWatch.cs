using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>Finds a positive cycle of precedences, round which bounds would otherwise creep to the horizon.</summary>
internal sealed class CycleWatch(Trail trail)
{
    /// <summary>A wave of events is searched at this length, and again each time that it has grown fourfold.</summary>
    const int FirstSearch = 64;

    readonly Vec<Literal> cycle = new();
    long waveLength;
    long nextSearch;

    public void BeginWave() => (waveLength, nextSearch) = (0, FirstSearch);

    /// <summary>Counts the events that the edges have made from one on. It fails if they show a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NoteRound(PrecedenceGraph graph, int firstEvent) =>
        (waveLength += trail.Count - firstEvent) < nextSearch || Search(graph, firstEvent);

    /// <summary>
    /// Follows the edges that set the bounds back from the last that a round has pushed. A positive cycle among them
    /// can only be absent as a whole.
    /// </summary>
    bool Search(PrecedenceGraph graph, int firstEvent)
    {
        var last = trail.Count - 1;
        while (last >= firstEvent && trail.Events[last].Cause != Cause.Edge)
        {
            last--;
        }

        if (last < firstEvent)
        {
            return true;
        }

        nextSearch = 4 * waveLength;
        var side = trail.Events[last].Side;

        // Brent's method: the anchor jumps to the walker at each power of two, and a cycle brings the walker back to it.
        var (anchor, length) = (side, Int128.Zero);
        cycle.Clear();
        for (var step = 1L; step <= waveLength; step++)
        {
            var latest = trail.Latest[side];
            if (latest < 0 || trail.Events[latest].Cause != Cause.Edge)
            {
                return true;
            }

            var place = trail.Events[latest].Payload;
            cycle.Add(Literal.OfBoolean(graph.Edges[place].Guard));
            length += graph.Edges[place].Offset;
            side = graph.SourceOf(place);
            if (side == anchor)
            {
                return length <= 0 || trail.Set(!trail.PresenceOf(side >> 1), Cause.Stored, trail.Store(cycle.Span));
            }

            if (long.IsPow2(step))
            {
                (anchor, length) = (side, 0);
                cycle.Clear();
            }
        }

        return true;
    }
}
