namespace CpEngine.Models.Charging;

/// <summary>The second improvement procedure: exchanges jobs, or equally long runs of jobs, between two C-paths.</summary>
/// <remarks>Each run fills exactly the time that the other leaves, so the use of capacity does not change.</remarks>
internal static class PathExchange
{
    /// <summary>Longer runs seldom all gain from one shift in time.</summary>
    const int MaxRun = 4;

    /// <summary>Makes the first exchange that lowers the tardiness, and tells whether there was one.</summary>
    public static bool Improve(UnitJobs jobs, long[] starts, ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        for (var from = 0; from < one.Length; from++)
        {
            for (var otherFrom = 0; otherFrom < other.Length; otherFrom++)
            {
                if (ImproveHeads(jobs, starts, one[from..], other[otherFrom..]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    // Extends whichever head is shorter, and tries an exchange each time that they are equally long.
    static bool ImproveHeads(UnitJobs jobs, long[] starts, ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        var (count, otherCount, lead) = (0, 0, 0L);
        while (lead <= 0 ? count < Math.Min(MaxRun, one.Length) : otherCount < Math.Min(MaxRun, other.Length))
        {
            lead += lead <= 0 ? jobs.Durations[one[count++]] : -jobs.Durations[other[otherCount++]];
            if (lead == 0 && TryExchange(jobs, starts, one[..count], other[..otherCount]))
            {
                return true;
            }
        }

        return false;
    }

    static bool TryExchange(UnitJobs jobs, long[] starts, ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        var (start, otherStart) = (starts[one[0]], starts[other[0]]);
        var before = jobs.RunTardiness(one, start) + jobs.RunTardiness(other, otherStart);
        if (jobs.RunTardiness(one, otherStart) + jobs.RunTardiness(other, start) >= before || one.ContainsAny(other))
        {
            return false;
        }

        jobs.PlaceRun(one, otherStart, starts);
        jobs.PlaceRun(other, start, starts);
        return true;
    }
}
