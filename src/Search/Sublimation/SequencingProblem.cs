namespace CpEngine.Sublimation;

/// <summary>
/// Jobs on one machine, each with a window and a cost that never falls as its end grows. Time starts at 0.
/// As costs never fall, a sequence stands for the schedule in which each job starts as early as it can.
/// </summary>
internal sealed class SequencingProblem
{
    /// <summary>The cost of what is not allowed. A few of them can be added without overflow.</summary>
    public const long Forbidden = long.MaxValue / 8;

    /// <summary>
    /// Relaxations count in this fraction of a unit of cost, so that multipliers are fine-grained and yet all sums exact.
    /// </summary>
    public const long Scale = 1024;

    readonly long[] costs;

    /// <param name="lengths">Positive lengths.</param>
    /// <param name="releases">Earliest starts.</param>
    /// <param name="cost">The cost of a job that ends at a time: not negative, and <see cref="Forbidden"/> past its deadline.</param>
    public SequencingProblem(int[] lengths, int[] releases, Func<int, int, long> cost)
    {
        Lengths = lengths;
        Releases = releases;
        Horizon = releases.Max() + lengths.Sum();
        foreach (var job in Enumerable.Range(0, Count).OrderBy(job => releases[job]))
        {
            LeastMakespan = EndAfter(job, LeastMakespan);
        }

        costs = new long[(Horizon + 1) * Count];
        for (var end = 0; end <= Horizon; end++)
        {
            for (var job = 0; job < Count; job++)
            {
                costs[end * Count + job] = end < releases[job] + lengths[job] ? Forbidden : cost(job, end);
            }
        }
    }

    public int Count => Lengths.Length;

    public int[] Lengths { get; }

    public int[] Releases { get; }

    /// <summary>No sequence ends later.</summary>
    public int Horizon { get; }

    /// <summary>No sequence ends earlier.</summary>
    public int LeastMakespan { get; }

    public long Cost(int job, int end) => costs[end * Count + job];

    /// <summary>When a job ends if the machine is free from the given time.</summary>
    public int EndAfter(int job, int free) => Math.Max(free, Releases[job]) + Lengths[job];

    /// <summary>The cost of running distinct jobs in order, on a machine that is free from <paramref name="time"/>.</summary>
    public long Cost(ReadOnlySpan<int> sequence, ref int time)
    {
        long total = 0;
        foreach (var job in sequence)
        {
            time = EndAfter(job, time);
            total = Math.Min(Forbidden, total + Cost(job, time));
        }

        return total;
    }

    public long Cost(ReadOnlySpan<int> sequence)
    {
        var time = 0;
        return Cost(sequence, ref time);
    }

    /// <summary>The end of each job, by job.</summary>
    public int[] Ends(ReadOnlySpan<int> sequence)
    {
        var ends = new int[Count];
        var time = 0;
        foreach (var job in sequence)
        {
            ends[job] = time = EndAfter(job, time);
        }

        return ends;
    }
}
