namespace CpEngine;

/// <summary>A step function with its running totals, which gives any sum over time in O(log pieces).</summary>
/// <remarks>Times are within twice <see cref="Limits.MaxValue"/>, so no total comes near the range of Int128.</remarks>
internal sealed class StepCurve
{
    /// <summary>Stands for a time that never comes: beyond every value of a model, with room for arithmetic.</summary>
    public const long Never = 1L << 61;

    /// <summary>Most tasks end within so many pieces, and walking through those is faster than a search.</summary>
    const int NearPieces = 4;

    /// <summary>Piece p lasts from edge p to edge p + 1. The outer edges lie beyond every time asked about.</summary>
    readonly long[] edges;
    readonly long[] values;

    /// <summary>The total up to each edge.</summary>
    readonly Int128[] totals;

    /// <param name="starts">When each piece starts. The first has always been.</param>
    /// <param name="values">The value of each piece.</param>
    public StepCurve(long[] starts, long[] values)
    {
        (edges, this.values) = ([-2 * Never, .. starts.AsSpan(1), 2 * Never], values);
        (Min, Max, totals) = (values.Min(), values.Max(), new Int128[edges.Length]);
        for (var piece = 0; piece < values.Length; piece++)
        {
            totals[piece + 1] = totals[piece] + (((Int128)edges[piece + 1] - edges[piece]) * values[piece]);
        }
    }

    public long Min { get; }

    public long Max { get; }

    public int PieceCount => values.Length;

    public long StartOf(int piece) => edges[piece];

    public long EndOf(int piece) => edges[piece + 1];

    public long ValueOf(int piece) => values[piece];

    public int PieceAt(long time) =>
        edges.AsSpan(1, values.Length - 1).BinarySearch(time) is var at && at >= 0 ? at + 1 : ~at;

    /// <summary>The sum over all earlier times. Only differences of totals have a meaning.</summary>
    public Int128 TotalBefore(long time) => TotalBefore(time, PieceAt(time));

    /// <summary>The sum of the values from <paramref name="start"/> up to but not including the end.</summary>
    public Int128 Sum(long start, long end)
    {
        var from = PieceAt(start);
        var to = from;
        while (to < from + NearPieces && edges[to + 1] < end)
        {
            to++;
        }

        return TotalBefore(end, end < start || edges[to + 1] < end ? PieceAt(end) : to) - TotalBefore(start, from);
    }

    /// <summary>
    /// The sum over some units from a start on, for any numbers: all is cut to the limits of a model.
    /// </summary>
    public long ClampedSum(long start, long units)
    {
        (start, units) = (Math.Clamp(start, -Limits.MaxValue, Limits.MaxValue), Math.Clamp(units, 0, Limits.MaxValue));
        return Limits.Clamp(Sum(start, start + units));
    }

    /// <summary>
    /// For a curve that is never negative: the first time before which a total has been reached. It is
    /// <see cref="Never"/> if there is none, and its negative if every time will do.
    /// </summary>
    public long TimeOf(Int128 total)
    {
        var (low, high) = (0, totals.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = totals[middle] < total ? (middle + 1, high) : (low, middle);
        }

        if (low == 0 || low == totals.Length)
        {
            return low == 0 ? -Never : Never;
        }

        var (missing, rate) = (total - totals[low - 1], values[low - 1]);
        return (long)Int128.Clamp(edges[low - 1] + ((missing + rate - 1) / rate), -Never, Never);
    }

    /// <summary>For a speed: the first time from this one on at which work is done, or about never.</summary>
    public long NextActive(long time) => PieceAt(time) is var piece && values[piece] > 0
        ? time
        : Math.Min(Never, edges[piece + 1]);

    /// <summary>For a speed: the last time up to this one at which work is done, or about minus never.</summary>
    public long LastActive(long time) => PieceAt(time) is var piece && values[piece] > 0
        ? time
        : Math.Max(-Never, edges[piece] - 1);

    /// <summary>For a speed: when some positive work that starts at a time is done.</summary>
    public long EndOfWork(long start, long work)
    {
        var piece = PieceAt(start);
        for (var last = Math.Min(piece + NearPieces, values.Length - 1); piece < last; start = edges[++piece])
        {
            var (speed, units) = (values[piece], edges[piece + 1] - start);
            if (Math.BigMul(speed, units) >= work)
            {
                return start + ((work + speed - 1) / speed);
            }

            work -= speed * units;
        }

        return TimeOf(TotalBefore(start) + work);
    }

    Int128 TotalBefore(long time, int piece) => totals[piece] + Math.BigMul(time - edges[piece], values[piece]);
}
