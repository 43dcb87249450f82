using System.Numerics;
using System.Runtime.CompilerServices;
using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// The breaks of a calendar that a schedule can reach, with an index that finds one in constant time.
/// </summary>
/// <remarks>Time beyond the listed breaks counts as open. Should a plan get there, the checker refuses it.</remarks>
internal sealed class Shifts
{
    const int MostBreaks = 1 << 17;

    /// <summary>In order, and ended by one that begins never.</summary>
    readonly (long Start, long End)[] breaks;

    /// <summary>For each bucket of time, the first break that ends after the bucket's start.</summary>
    readonly int[] index;
    readonly long origin;
    readonly int bucketBits;

    /// <param name="calendar">The calendar.</param>
    /// <param name="from">The earliest time of interest.</param>
    /// <param name="lastRelease">The time from which all tasks could run one after another.</param>
    /// <param name="work">The open time that they would need.</param>
    /// <param name="tasks">The number of windows that they could need.</param>
    public Shifts(ICalendar calendar, long from, long lastRelease, double work, int tasks)
    {
        var listed = new List<(long Start, long End)>();
        foreach (var (start, end) in calendar.BreaksBetween(from, Limits.MaxTime).Take(MostBreaks))
        {
            StopSignal.PollCurrent();
            work -= Math.Max(0, start - Math.Max(lastRelease, listed.Count > 0 ? listed[^1].End : from));
            tasks -= start > lastRelease ? 1 : 0;
            listed.Add((start, end));
            if (work < 0 && tasks < 0)
            {
                break;
            }
        }

        origin = from;
        var extent = listed.Count == 0 ? 0 : listed[^1].Start - origin;
        bucketBits = BitOperations.Log2((ulong)(extent / (listed.Count + 1)) + 1);
        breaks = [.. listed, (long.MaxValue, long.MaxValue)];
        index = new int[(extent >> bucketBits) + 1];
        for (var (bucket, next) = (0, 0); bucket < index.Length; index[bucket++] = next)
        {
            while (breaks[next].End <= origin + ((long)bucket << bucketBits))
            {
                next++;
            }
        }
    }

    /// <summary>The first start from which there is no break for a length, and none before a given end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FirstFit(long start, long end, long length)
    {
        for (var i = After(start); breaks[i].Start < Math.Max(end, start + length); i++)
        {
            start = breaks[i].End;
        }

        return start;
    }

    /// <summary>The last start, by a time, from which there is no break for a length.</summary>
    public long LastFit(long start, long length)
    {
        var i = After(start + length - 1);
        for (i -= breaks[i].Start < start + length ? 0 : 1; i >= 0 && breaks[i].End > start; i--)
        {
            start = breaks[i].Start - length;
        }

        return start;
    }

    /// <summary>The first break that ends after a time. Past the last one, it begins never.</summary>
    public (long Start, long End) BreakAfter(long time) => breaks[After(time)];

    /// <summary>Raises a start and an end to the earliest pair that has just so much open time between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stretch(ref long start, ref long end, long work)
    {
        var reached = Forward(ref start, work);
        if (reached < end)
        {
            var lastUnit = end - 1;
            reached = Forward(ref lastUnit, 1);
            start = Backward(reached, work);
        }

        end = reached;
    }

    /// <summary>The latest start of some work that is done by an end.</summary>
    public long Backward(long end, long work)
    {
        var i = After(end - 1);
        end = Math.Min(end, breaks[i].Start);
        for (i--; i >= 0 && breaks[i].End > end - work; i--)
        {
            (work, end) = (work - (end - breaks[i].End), breaks[i].Start);
        }

        return end - work;
    }

    /// <summary>Moves a start into open time, and gives the end of some work from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long Forward(ref long start, long work)
    {
        var i = After(start);
        start = breaks[i].Start <= start ? breaks[i++].End : start;
        var end = start + work;
        for (; breaks[i].Start < end; i++)
        {
            end += breaks[i].End - breaks[i].Start;
        }

        return end;
    }

    /// <summary>The first break that ends after a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int After(long time)
    {
        var i = index[Math.Clamp((time - origin) >> bucketBits, 0, index.Length - 1)];
        while (breaks[i].End <= time)
        {
            i++;
        }

        return i;
    }
}
