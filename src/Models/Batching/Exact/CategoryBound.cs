namespace CpEngine.Models.Batching;

/// <summary>A bound for problems of any size. Categories never share time, and each needs what it does along its hardest chain.</summary>
internal static class CategoryBound
{
    /// <summary>Each category takes a pass over all jobs. After this many steps the rest count only their longest job.</summary>
    const long MaxSteps = 10_000_000;

    public static long Of(BatchingJobs jobs, BatchingGoal goal)
    {
        if (goal == BatchingGoal.Tardiness)
        {
            return 0;
        }

        var (longest, passSteps) = (new long[jobs.CategoryCount], 0L);
        for (var j = 0; j < jobs.Count; j++)
        {
            longest[jobs.Categories[j]] = Math.Max(longest[jobs.Categories[j]], jobs.Durations[j]);
            passSteps += 1 + jobs.Predecessors[j].Length;
        }

        var (total, scratch) = (0L, new long[jobs.Count]);
        for (var category = 0; category < longest.Length; category++)
        {
            var isAffordable = (category + 1) * passSteps <= MaxSteps;
            total += goal == BatchingGoal.Makespan
                ? isAffordable ? MostTime(jobs, category, scratch) : longest[category]
                : isAffordable ? MostVisits(jobs, category, scratch) : Math.Sign(longest[category]);
        }

        return total;
    }

    static long MostTime(BatchingJobs jobs, int category, long[] times)
    {
        for (var j = 0; j < jobs.Count; j++)
        {
            times[j] = LargestBefore(jobs, j, times) + (jobs.Categories[j] == category ? jobs.Durations[j] : 0);
        }

        return times.Max();
    }

    /// <summary>Counts how often a chain enters or leaves the category. The count is odd while the chain is inside.</summary>
    static long MostVisits(BatchingJobs jobs, int category, long[] crossings)
    {
        for (var j = 0; j < jobs.Count; j++)
        {
            var before = LargestBefore(jobs, j, crossings);
            var crosses = jobs.Durations[j] > 0 && long.IsOddInteger(before) != (jobs.Categories[j] == category);
            crossings[j] = before + (crosses ? 1 : 0);
        }

        return (crossings.Max() + 1) / 2;
    }

    static long LargestBefore(BatchingJobs jobs, int job, long[] values)
    {
        var largest = 0L;
        foreach (var predecessor in jobs.Predecessors[job])
        {
            largest = Math.Max(largest, values[predecessor]);
        }

        return largest;
    }
}
