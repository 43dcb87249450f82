using System.Numerics;

namespace CpEngine.Models.Charging;

/// <summary>One unit of capacity, from a rise of the profile to a fall, and the jobs that run on it back to back.</summary>
internal sealed class Lane
{
    readonly UnitJobs data;
    int[] jobs = [];
    long[] starts;
    long[] costsBefore = [0];

    // Longer than the lane by a whole vector, so that a scan may read past its range and mask the excess.
    long[] lateness = [];

    public Lane(UnitJobs data, int index, long opening)
    {
        this.data = data;
        Index = index;
        starts = [opening];
    }

    public int Index { get; }

    public int Count { get; private set; }

    /// <summary>The fall of the profile that ends this lane.</summary>
    public Closing Closing { get; set; } = new(long.MaxValue);

    public long End => starts[Count];

    public long Tardiness => costsBefore[Count];

    public long Overrun => Closing.OverrunOf(End);

    public double Cost => Tardiness + Closing.PenaltyOf(End);

    public ReadOnlySpan<int> Jobs => jobs.AsSpan(0, Count);

    /// <summary>The start of the job at a position; at <see cref="Count"/>, the end of the lane.</summary>
    public long StartAt(int position) => starts[position];

    public long TardinessBefore(int position) => costsBefore[position];

    /// <summary>The position, up to <see cref="Count"/>, whose start is nearest to a time.</summary>
    public int PositionNear(long time)
    {
        var low = 0;
        for (var size = Count + 1; size > 1; size -= size / 2)
        {
            var middle = low + (size / 2);
            low += (size / 2) & ~(int)((time - starts[middle]) >> 63);
        }

        return low < Count && starts[low + 1] - time < time - starts[low] ? low + 1 : low;
    }

    /// <summary>The tardiness of the jobs at positions [from, to) if the first of them started at <paramref name="start"/>.</summary>
    public long TardinessIfMoved(int from, int to, long start)
    {
        var shift = start - starts[from];
        if (shift == 0)
        {
            return costsBefore[to] - costsBefore[from];
        }

        if (to - from == 1)
        {
            return Math.Max(0, lateness[from] + shift);
        }

        var (sum, shifts) = (Vector<long>.Zero, new Vector<long>(shift));
        for (; from + Vector<long>.Count < to; from += Vector<long>.Count)
        {
            sum += Vector.Max(new Vector<long>(lateness, from) + shifts, Vector<long>.Zero);
        }

        var inRange = Vector.LessThan(Vector<long>.Indices, new Vector<long>(to - from));
        return Vector.Sum(sum + (inRange & Vector.Max(new Vector<long>(lateness, from) + shifts, Vector<long>.Zero)));
    }

    /// <summary>Replaces the jobs from a position on.</summary>
    public void Rewrite(int position, ReadOnlySpan<int> tail)
    {
        Count = position + tail.Length;
        if (Count > jobs.Length)
        {
            Array.Resize(ref jobs, 2 * Count);
            Array.Resize(ref starts, jobs.Length + 1);
            Array.Resize(ref costsBefore, jobs.Length + 1);
            Array.Resize(ref lateness, jobs.Length + Vector<long>.Count);
        }

        var (time, cost) = (starts[position], costsBefore[position]);
        foreach (var job in tail)
        {
            time += data.Durations[job];
            var late = time - data.Dues[job];
            cost += late & ~(late >> 63);
            (jobs[position], lateness[position]) = (job, late);
            position++;
            (starts[position], costsBefore[position]) = (time, cost);
        }
    }
}
