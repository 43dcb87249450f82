using System.Numerics;

namespace CpEngine.Models.Charging;

/// <summary>Finds the cheapest start of each job on its own, when each slot of time has a price and so has tardiness.</summary>
/// <remarks>
/// Slot k stands for the instant k × width. A job that first covers slot k covers at least duration / width slots, and starts after
/// slot k − 1. So the costs never exceed those of a true schedule, and they are exact when the width is 1.
/// Jobs of one length share their scans: a pass costs the number of distinct lengths times the number of slots.
/// </remarks>
internal sealed class PricedStarts
{
    /// <summary>Long horizons are sampled, so that a pass takes a few milliseconds at most, whatever the unit of time.</summary>
    const long MaxSlotVisits = 8_000_000, MaxSlots = 200_000, SlotsPerJob = 64, SlotsAlwaysAllowed = 4096;

    /// <summary>Sums of costs, and sums of prices, each stay below this, so that nothing overflows.</summary>
    const double MaxSum = 1L << 60;

    const double FinestScale = 1 << 16;

    readonly int[][] groups;
    readonly long[] lateFrom;
    readonly long[] paid;
    readonly long[] paidWithDelay;
    readonly long[] lateCosts;

    public PricedStarts(UnitJobs jobs, long horizon)
    {
        Width = WidthFor(jobs, horizon);
        Slots = (int)(horizon / Width) + 1;
        var longestDelay = (double)horizon + Width + jobs.Durations.Max() - Math.Min(0, jobs.Dues.Min());
        Scale = (long)Math.Clamp(MaxSum / jobs.Count / longestDelay, 1, FinestScale);
        MaxPrice = MaxSum / jobs.Count / Slots;
        Lengths = [.. jobs.Durations.Select(duration => (int)Math.Min(duration / Width, Slots))];
        lateFrom = [.. jobs.Dues.Zip(jobs.Durations, (due, duration) => due - duration + Width - 1)];
        groups = [.. jobs.SortedBy(job => lateFrom[job]).GroupBy(job => Lengths[job]).Select(group => group.ToArray())];
        paid = new long[Slots + Lengths.Max() + 1];
        paidWithDelay = new long[Slots + 1];
        lateCosts = new long[jobs.Count];
        Starts = new int[jobs.Count];
    }

    public long Width { get; }

    public int Slots { get; }

    /// <summary>Prices and costs are whole multiples of 1 / Scale, so that the bound is computed without rounding errors.</summary>
    public long Scale { get; }

    public double MaxPrice { get; }

    /// <summary>How many slots each job covers.</summary>
    public int[] Lengths { get; }

    /// <summary>The cheapest first slot of each job. Slots past the last one are free.</summary>
    public int[] Starts { get; }

    /// <summary>Roughly how many vector steps one pass takes.</summary>
    public long PassCost => ((long)groups.Length * Slots / 2) + (20L * Starts.Length) + (10L * Slots);

    /// <summary>Fills <see cref="Starts"/>, and gives the sum of their costs, in units of 1 / <see cref="Scale"/>.</summary>
    public long Choose(long[] prices)
    {
        for (var slot = 0; slot < Slots; slot++)
        {
            paid[slot + 1] = paid[slot] + prices[slot];
            paidWithDelay[slot + 1] = paid[slot + 1] - ((slot + 1) * Width * Scale);
        }

        paid.AsSpan(Slots).Fill(paid[Slots]);
        var total = 0L;
        foreach (var group in groups)
        {
            ChooseLate(group);
            total += ChooseOnTime(group);
        }

        return total;
    }

    static long WidthFor(UnitJobs jobs, long horizon)
    {
        var width = (horizon / Math.Clamp(SlotsPerJob * jobs.Count, SlotsAlwaysAllowed, MaxSlots)) + 1;
        while (horizon / width * jobs.Durations.DistinctBy(duration => duration / width).Count() > MaxSlotVisits)
        {
            width *= 2;
        }

        return width;
    }

    int FirstLateSlot(int job) => lateFrom[job] < 0 ? 0 : (int)Math.Min((lateFrom[job] / Width) + 1, Slots + 1);

    void ChooseLate(int[] group)
    {
        var (least, at, scanned) = (long.MaxValue, 0, Slots + 1);
        for (var index = group.Length - 1; index >= 0; index--)
        {
            var job = group[index];
            var first = FirstLateSlot(job);
            Scan(paidWithDelay, Lengths[job], first, scanned, ref least, ref at);
            scanned = first;
            lateCosts[job] = first > Slots ? long.MaxValue : least - (lateFrom[job] * Scale);
            Starts[job] = at;
        }
    }

    long ChooseOnTime(int[] group)
    {
        var (least, at, scanned, total) = (long.MaxValue, 0, 0, 0L);
        foreach (var job in group)
        {
            var end = FirstLateSlot(job);
            Scan(paid, Lengths[job], scanned, end, ref least, ref at);
            scanned = end;
            if (least <= lateCosts[job])
            {
                Starts[job] = at;
            }

            total += Math.Min(least, lateCosts[job]);
        }

        return total;
    }

    /// <summary>Lowers <paramref name="least"/> to the minimum of paid[slot + length] − before[slot] over a range of slots.</summary>
    /// <remarks>Ties go to the later slot: a job with time to spare then keeps clear of the congestion before it.</remarks>
    void Scan(long[] before, int length, int from, int to, ref long least, ref int at)
    {
        var slot = from;
        if (Vector.IsHardwareAccelerated && to - from >= 2 * Vector<long>.Count)
        {
            var minima = new Vector<long>(least);
            var slotsOfMinima = new Vector<long>(at);
            var current = Vector<long>.Indices + new Vector<long>(from);
            for (; slot <= to - Vector<long>.Count; slot += Vector<long>.Count)
            {
                var costs = new Vector<long>(paid, slot + length) - new Vector<long>(before, slot);
                slotsOfMinima = Vector.ConditionalSelect(Vector.LessThanOrEqual(costs, minima), current, slotsOfMinima);
                minima = Vector.Min(costs, minima);
                current += new Vector<long>(Vector<long>.Count);
            }

            for (var lane = 0; lane < Vector<long>.Count; lane++)
            {
                if (minima[lane] < least || (minima[lane] == least && slotsOfMinima[lane] > at))
                {
                    (least, at) = (minima[lane], (int)slotsOfMinima[lane]);
                }
            }
        }

        for (; slot < to; slot++)
        {
            if (paid[slot + length] - before[slot] <= least)
            {
                (least, at) = (paid[slot + length] - before[slot], slot);
            }
        }
    }
}
