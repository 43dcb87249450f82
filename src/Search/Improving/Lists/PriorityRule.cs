namespace CpEngine.Improving;

/// <summary>An order in which to place tasks: the lower the key, the sooner.</summary>
/// <param name="IsByJob">Whether it keeps the tasks of each job together.</param>
/// <param name="Fill">Writes the key of each task.</param>
internal sealed record PriorityRule(bool IsByJob, Action<double[]> Fill)
{
    /// <summary>The rules that suit a system, the likeliest to give a valid plan first.</summary>
    public static List<PriorityRule> For(TaskSystem system)
    {
        var (tasks, origin) = (system.Tasks, system.Origin);
        var shortest = Array.ConvertAll(tasks, task => (double)task.Shortest);
        var horizon = tasks.Max(
            task => Math.Max(task.Head, task.Due < Limits.MaxValue ? task.Due : origin)) - origin + shortest.Sum();
        var jobs = Array.ConvertAll(system.Jobs, job => (
            Release: (double)job.Min(task => tasks[task].Head) - origin,
            Due: job.Min(task => Math.Min(horizon, tasks[task].Due - origin) + tasks[task].Tail),
            Latest: job.Min(task => Math.Min(horizon, tasks[task].Latest - origin) + tasks[task].Tail),
            Work: job.Sum(task => shortest[task]),
            Weight: job.Sum(task => tasks[task].Urgency)));
        var meanWeight = Math.Max(1e-9, jobs.Average(job => job.Weight));
        var campaigns = new Lazy<int[]>(() => Campaigns.RanksOf(system));
        var powers = Array.ConvertAll(
            system.Jobs, job => job.Max(task => tasks[task].Modes[0].Tariffs.Sum(t => Math.Abs((double)t.Weight))));
        List<PriorityRule> rules =
        [
            ByJob(job => (jobs[job].Due, -jobs[job].Work)),
            ByJob(job => (jobs[job].Latest, jobs[job].Release)),
            ByJob(job => (-jobs[job].Work, 0)),
            .. new[] { 1, 4, 16, 64, 1e6 }.Where(_ => meanWeight > 1e-9).Select(factor => ByJob(job =>
                (jobs[job].Due + (factor * jobs[job].Work * meanWeight / Math.Max(1e-9, jobs[job].Weight)), 0))),
            .. powers.Max() > 0 ? [ByJob(job => (-powers[job], -jobs[job].Work))] : Array.Empty<PriorityRule>(),
            .. Array.Exists(system.Machines, machine => machine.HasTransitions)
                ? [ByJob(job => (campaigns.Value[job], jobs[job].Due))]
                : Array.Empty<PriorityRule>(),
        ];

        // Jobs that are tied tightly within are placed whole: interleaved, each would keep pushing the others.
        var isTight = system.Jobs.Count(job => Array.Exists(job, task => tasks[task].Cycle >= 0)) > 2;
        if (!isTight && !Array.Exists(system.Machines, machine => machine.SharesOrder))
        {
            PriorityRule[] byTask =
            [
                ByTask(task => Math.Min(horizon - task.Tail, task.Due - origin) - shortest[task.Id]),
                ByTask(task => task.Head - origin - (1e-6 * task.Tail)),
                ByTask(task => Math.Min(horizon - task.Tail, task.Latest - origin) + task.Head - origin),
            ];
            rules.InsertRange(system.Jobs.Length > 2 ? 2 : 0, byTask);
            rules.InsertRange(1, BatchDispatch.For(system));
        }

        return rules;

        PriorityRule ByTask(Func<Activity, double> key) =>
            new(IsByJob: false, keys => Array.ForEach(tasks, task => keys[task.Id] = key(task)));

        PriorityRule ByJob(Func<int, (double, double)> key) => new(IsByJob: true, keys =>
        {
            var rank = 0;
            foreach (var task in Enumerable.Range(0, jobs.Length).OrderBy(key).SelectMany(job => system.Jobs[job]))
            {
                keys[task] = rank++;
            }
        });
    }
}
