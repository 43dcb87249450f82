using CpEngine.Models.Deadlines;

namespace CpEngine.Models.Batching;

/// <summary>What deadlines and due dates say about the jobs that remain at some time.</summary>
internal sealed class UrgencyBound
{
    readonly JobGraph graph;
    readonly int[] byDeadline;
    readonly int[] byDue;
    readonly long[] needed;

    public UrgencyBound(JobGraph graph)
    {
        this.graph = graph;
        var jobs = graph.Jobs;
        byDeadline = Array.FindAll(StableOrder.Of(jobs.Deadlines), job => jobs.Deadlines[job] != BatchingJobs.Never);
        byDue = Array.FindAll(StableOrder.Of(jobs.Dues), job => jobs.Dues[job] != BatchingJobs.Never);
        needed = new long[jobs.CategoryCount];
    }

    /// <summary>Before each deadline, every category needs at least its longest job that must end by then.</summary>
    public bool CanMeetDeadlines(JobSet remaining, long time)
    {
        Array.Clear(needed);
        foreach (var job in byDeadline)
        {
            if (remaining.Contains(job) && (time += Need(job)) > graph.Jobs.Deadlines[job])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Each job is at least as late as its own chain makes it. Besides, of the jobs due by some date, one ends only after every
    /// category has had its longest of them; that delays one job further, at no less than the least weight.
    /// </summary>
    public long LeastTardiness(JobSet remaining, long time)
    {
        if (byDue.Length == 0)
        {
            return 0;
        }

        var jobs = graph.Jobs;
        var (total, largestExtra) = (0L, 0L);
        Span<long> ends = stackalloc long[jobs.Count];
        foreach (var job in remaining)
        {
            ends[job] = time + graph.ChainEnd(job, remaining);
            total += jobs.Tardiness(job, ends[job]);
        }

        Array.Clear(needed);
        var (latestCounted, leastWeight) = (long.MinValue, long.MaxValue);
        foreach (var job in byDue)
        {
            if (remaining.Contains(job))
            {
                time += Need(job);
                latestCounted = Math.Max(latestCounted, Math.Max(ends[job], jobs.Dues[job]));
                leastWeight = Math.Min(leastWeight, jobs.Weights[job]);
                largestExtra = Math.Max(largestExtra, leastWeight * Math.Max(0, time - latestCounted));
            }
        }

        return total + largestExtra;
    }

    /// <summary>By how much the job lengthens the time that its category needs.</summary>
    long Need(int job)
    {
        ref var longest = ref needed[graph.Jobs.Categories[job]];
        var more = Math.Max(0, graph.Jobs.Durations[job] - longest);
        longest += more;
        return more;
    }
}
