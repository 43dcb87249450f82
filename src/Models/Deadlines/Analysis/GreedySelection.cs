namespace CpEngine.Models.Deadlines;

/// <summary>Szkatuła's Algorithm 2: each block of Algorithm 1 takes its jobs of best ratio that fit by its last deadline.</summary>
/// <remarks>
/// The printed algorithm ignores earlier blocks and inner deadlines, and can return a late job. Here a block gets only the time that
/// earlier ones leave, a job that would be late is skipped, and a last pass fills the time that this frees. All of it is linear.
/// </remarks>
internal static class GreedySelection
{
    public static bool[] Of(SortedJobs jobs)
    {
        var selected = new bool[jobs.Count];
        var candidates = new Candidate[jobs.Count];
        var pivots = new Random(0);
        var corners = DeadlineHull.Corners(jobs.Deadlines);
        var load = 0L;
        for (var b = 1; b < corners.Count; b++)
        {
            var (first, end, count) = (corners[b - 1], corners[b], 0);
            for (var j = first; j < end; j++)
            {
                if (jobs.CanPay(j))
                {
                    candidates[count++] = new Candidate(j, jobs.Ratio(j), jobs.Durations[j]);
                }
            }

            var fitting = MoveBestToFront(candidates.AsSpan(0, count), jobs.Deadlines[end - 1] - load, pivots);
            foreach (var candidate in candidates.AsSpan(0, fitting))
            {
                selected[candidate.Job] = true;
            }

            for (var j = first; j < end; j++)
            {
                selected[j] &= load + jobs.Durations[j] <= jobs.Deadlines[j];
                load += selected[j] ? jobs.Durations[j] : 0;
            }
        }

        Fill(jobs, selected);
        return selected;
    }

    /// <summary>Adds, in order of deadline, every job that fits beside the selected ones.</summary>
    public static void Fill(SortedJobs jobs, Span<bool> selected)
    {
        var room = jobs.RoomBeside(selected);
        var added = 0L;
        for (var j = 0; j < jobs.Count; j++)
        {
            if (!selected[j] && jobs.CanPay(j) && added + jobs.Durations[j] <= room[j])
            {
                selected[j] = true;
                added += jobs.Durations[j];
            }
        }
    }

    /// <summary>Quickselect by weight: moves to the front as many candidates of best ratio as fit, and returns their number.</summary>
    static int MoveBestToFront(Span<Candidate> candidates, long room, Random pivots)
    {
        var (taken, end) = (0, candidates.Length);
        while (taken < end)
        {
            var pivot = candidates[pivots.Next(taken, end)];
            var (split, duration) = (taken, 0L);
            for (var i = taken; i < end; i++)
            {
                if (candidates[i].IsBetterThan(pivot))
                {
                    duration += candidates[i].Duration;
                    (candidates[i], candidates[split]) = (candidates[split], candidates[i]);
                    split++;
                }
            }

            if (duration + pivot.Duration > room)
            {
                end = split;
                continue;
            }

            var place = split;
            while (candidates[place].Job != pivot.Job)
            {
                place++;
            }

            (candidates[place], candidates[split]) = (candidates[split], pivot);
            room -= duration + pivot.Duration;
            taken = split + 1;
        }

        return taken;
    }

    readonly record struct Candidate(int Job, double Ratio, long Duration)
    {
        /// <summary>Among equal ratios the later deadline wins, since it is the less likely to be missed.</summary>
        public bool IsBetterThan(Candidate other) => Ratio > other.Ratio || (Ratio == other.Ratio && Job > other.Job);
    }
}
