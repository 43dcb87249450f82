namespace CpEngine.Models.Charging;

/// <summary>The first improvement procedure: reorders the jobs of one C-path, which is a problem on a single machine.</summary>
internal static class PathResequencing
{
    /// <summary>Moves and swaps jobs of <paramref name="path"/> until none helps. Tells whether the tardiness fell.</summary>
    public static bool Improve(UnitJobs jobs, long[] starts, ReadOnlySpan<int> path)
    {
        if (path.IsEmpty)
        {
            return false;
        }

        var (order, start, improved) = (path.ToArray(), starts[path[0]], false);
        while (Pass(jobs, order, start))
        {
            improved = true;
        }

        jobs.PlaceRun(order, start, starts);
        return improved;
    }

    static bool Pass(UnitJobs jobs, int[] order, long start)
    {
        var improved = false;
        Span<int> trial = stackalloc int[order.Length];
        for (var first = 0; first < order.Length; start += jobs.Durations[order[first++]])
        {
            for (var count = 2; first + count <= order.Length; count++)
            {
                var run = order.AsSpan(first, count);
                var changed = trial[..count];

                run[1..].CopyTo(changed);
                changed[^1] = run[0];
                improved |= AdoptIfBetter(jobs, run, changed, start);

                run[..^1].CopyTo(changed[1..]);
                changed[0] = run[^1];
                improved |= AdoptIfBetter(jobs, run, changed, start);

                run.CopyTo(changed);
                (changed[0], changed[^1]) = (run[^1], run[0]);
                improved |= AdoptIfBetter(jobs, run, changed, start);
            }
        }

        return improved;
    }

    static bool AdoptIfBetter(UnitJobs jobs, Span<int> run, ReadOnlySpan<int> changed, long start) =>
        jobs.RunTardiness(changed, start) < jobs.RunTardiness(run, start) && changed.TryCopyTo(run);
}
