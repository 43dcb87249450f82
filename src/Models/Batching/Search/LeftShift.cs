using System.Runtime.InteropServices;
using CpEngine.Models.Deadlines;

namespace CpEngine.Models.Batching;

/// <summary>Converts between starts, in the problem's order, and sequences of batches. There and back, no job gets later.</summary>
internal static class LeftShift
{
    /// <summary>The batches of a valid schedule.</summary>
    public static Batch[] BatchesOf(BatchingProblem problem, long[] starts)
    {
        List<Batch> batches = [];
        var opened = 0L;
        foreach (var job in StableOrder.Of(starts))
        {
            var (category, duration) = (problem.CategoryOf[job], problem.Durations[job]);
            if (duration == 0)
            {
                continue;
            }

            if (batches.Count == 0 || batches[^1].Category != category)
            {
                batches.Add(new Batch(category, 0));
                opened = starts[job];
            }

            batches[^1] = new Batch(category, Math.Max(batches[^1].Length, starts[job] + duration - opened));
        }

        return [.. batches];
    }

    /// <summary>A schedule in which every job starts with its batch, or when its last predecessor ends.</summary>
    public static long[] StartsOf(BatchingJobs jobs, ReadOnlySpan<Batch> sequence)
    {
        // When a batch turns out empty its neighbours may join, and their jobs can move again.
        var decoder = new BatchDecoder(jobs);
        List<Batch> settled = [];
        for (var count = int.MaxValue; ; count = settled.Count)
        {
            decoder.Decode(sequence);
            decoder.CopyBatchesTo(settled);
            sequence = CollectionsMarshal.AsSpan(settled);
            if (settled.Count == count)
            {
                break;
            }
        }

        var starts = new long[jobs.Count];
        for (var j = 0; j < jobs.Count; j++)
        {
            starts[jobs.Origins[j]] = decoder.End(j) - jobs.Durations[j];
        }

        return starts;
    }
}
