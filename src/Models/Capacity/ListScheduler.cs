namespace CpEngine.Models.Charging;

/// <summary>Turns an order of the jobs into a schedule, by starting each as early as the capacity that is left allows.</summary>
internal static class ListScheduler
{
    /// <summary>Gives the start of each job, or null when the capacity ends before all of them are placed.</summary>
    public static long[]? Schedule(UnitJobs jobs, int[] order)
    {
        // Neighbouring steps of equal height are merged, so that a full stretch is skipped in one go.
        List<(long Start, long Value)> free = [.. jobs.Steps];
        var starts = new long[jobs.Count];
        foreach (var job in order)
        {
            var first = FirstFit(free, jobs.Durations[job]);
            if (first == free.Count)
            {
                return null;
            }

            starts[job] = free[first].Start;
            Occupy(free, first, starts[job] + jobs.Durations[job]);
        }

        return starts;
    }

    static int FirstFit(List<(long Start, long Value)> free, long duration)
    {
        var first = 0;
        for (var step = 0; step < free.Count; step++)
        {
            if (free[step].Value == 0)
            {
                first = step + 1;
            }
            else if (step + 1 == free.Count || free[step + 1].Start - free[first].Start >= duration)
            {
                break;
            }
        }

        return first;
    }

    static void Occupy(List<(long Start, long Value)> free, int first, long end)
    {
        var step = first;
        for (; step < free.Count && free[step].Start < end; step++)
        {
            free[step] = (free[step].Start, free[step].Value - 1);
        }

        if (step == free.Count || free[step].Start > end)
        {
            free.Insert(step, (end, free[step - 1].Value + 1));
        }
        else if (free[step].Value == free[step - 1].Value)
        {
            free.RemoveAt(step);
        }

        if (first > 0 && free[first].Value == free[first - 1].Value)
        {
            free.RemoveAt(first);
        }
    }
}
