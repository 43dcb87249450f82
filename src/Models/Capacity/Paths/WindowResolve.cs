namespace CpEngine.Models.Charging;

/// <summary>
/// The third improvement procedure: has the engine re-solve a few jobs of a window, under the capacity that the others leave.
/// </summary>
internal static class WindowResolve
{
    /// <summary>The most work that one re-solve may take: a few milliseconds.</summary>
    public const long WorkLimit = 400_000;

    /// <summary>So many jobs are usually solved exactly within the limit.</summary>
    const int FreedJobs = 7;

    /// <summary>They are drawn from this many that start one after another, so that the windows around a job differ.</summary>
    const int WindowJobs = 3 * FreedJobs;

    /// <summary>Re-solves a random window that ends with a tardy job, and tells whether the tardiness fell.</summary>
    public static bool Improve(UnitJobs jobs, long[] starts, Random random)
    {
        var byStart = jobs.SortedBy(job => starts[job]);
        int[] tardy = [.. Enumerable.Range(0, jobs.Count).Where(rank => jobs.Tardiness(byStart[rank], starts[byStart[rank]]) > 0)];
        if (tardy.Length == 0)
        {
            return false;
        }

        var last = tardy[random.Next(tardy.Length)];
        var earlier = byStart[Math.Max(0, last - WindowJobs)..last];
        random.Shuffle(earlier);
        return Resolve(jobs, starts, [byStart[last], .. earlier.Take(FreedJobs - 1)], random.Next());
    }

    public static bool Resolve(UnitJobs jobs, long[] starts, int[] freed, int seed)
    {
        var (from, to) = (freed.Min(job => starts[job]), freed.Max(job => starts[job] + jobs.Durations[job]));
        var model = new Model();
        var tasks = Array.ConvertAll(freed, job => model.NewInterval($"job {job}", jobs.Durations[job], from, to));
        model.AddCumulative(tasks, tasks.Select(_ => 1L), CapacityLeft(jobs, starts, freed, from, to));
        var tardiness = Expr.Sum(freed.Zip(tasks, (job, task) => Expr.Max(0, task.End - jobs.Dues[job])));
        model.Add(tardiness < freed.Sum(job => jobs.Tardiness(job, starts[job])));
        model.Minimize(tardiness);
        if (model.Solve(new() { Workers = 1, Seed = seed, WorkLimit = WorkLimit }).Best is not { } better)
        {
            return false;
        }

        foreach (var (job, task) in freed.Zip(tasks))
        {
            starts[job] = better[task.Start];
        }

        return true;
    }

    static StepFunction CapacityLeft(UnitJobs jobs, long[] starts, int[] freed, long from, long to)
    {
        var others = Enumerable.Range(0, jobs.Count).Except(freed)
            .Where(job => starts[job] < to && starts[job] + jobs.Durations[job] > from);
        var changes = jobs.Steps
            .Select((step, index) => (Time: step.Start, By: step.Value - (index == 0 ? 0 : jobs.Steps[index - 1].Value)))
            .Concat(others.SelectMany(job => new[] { (Time: starts[job], By: -1L), (Time: starts[job] + jobs.Durations[job], By: 1L) }));
        List<(long, long)> steps = [];
        var left = 0L;
        var byTime = changes.Where(change => change.Time < to).GroupBy(change => Math.Max(from, change.Time));
        foreach (var group in byTime.OrderBy(group => group.Key))
        {
            steps.Add((group.Key, left += group.Sum(change => change.By)));
        }

        return StepFunction.Of(steps);
    }
}
