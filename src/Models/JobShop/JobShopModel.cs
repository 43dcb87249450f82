using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>The job shop: an interval for each operation, a precedence along each route, and a no-overlap on each machine.</summary>
public sealed class JobShopModel : SchedulingModel
{
    readonly JobShopProblem problem;
    readonly ShopRoutes routes;
    readonly IntervalVar[] tasks;
    readonly int[] jobOf;
    readonly int[] stepOf;
    readonly string[] jobNames;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The routes.</param>
    /// <param name="objectives">
    /// In priority order: <c>makespan</c>, and if a job has a due date <c>tardiness</c>, which is then the default.
    /// </param>
    /// <exception cref="ArgumentException">An objective is unknown.</exception>
    /// <exception cref="OverflowException">The tardiness could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public JobShopModel(JobShopProblem problem, IEnumerable<string>? objectives = null)
        : base(problem)
    {
        (this.problem, routes) = (problem, new ShopRoutes(problem, problem.ScaledTerms));
        (tasks, jobOf, stepOf) = (new IntervalVar[problem.TaskCount], new int[problem.TaskCount], new int[problem.TaskCount]);
        jobNames = new string[problem.Jobs.Length];
        var names = new string[problem.MachineCount];
        var machines = new List<IntervalVar>[problem.MachineCount];
        for (var machine = 0; machine < machines.Length; machine++)
        {
            (names[machine], machines[machine]) = (problem.MachineName(machine), []);
        }

        for (int job = 0, task = 0; job < problem.Jobs.Length; job++)
        {
            var route = problem.Jobs[job];
            jobNames[job] = problem.JobName(job);
            for (var step = 0; step < route.Length; step++, task++)
            {
                (jobOf[task], stepOf[task]) = (job, step);
                var (release, deadline) = routes.Window(job, step, route.Length);
                var name = $"{jobNames[job]} #{step + 1}";
                tasks[task] = Model.NewInterval(name, route[step].Duration, release, deadline);
                routes.Add(job, tasks[task], isLast: step == route.Length - 1);
                machines[route[step].Machine].Add(tasks[task]);
                if (step > 0)
                {
                    Model.Add(tasks[task - 1].End <= tasks[task].Start);
                }
            }
        }

        foreach (var machine in machines)
        {
            Model.AddNoOverlap(machine);
        }

        MachineNames = [.. names];
        Optimize(objectives, routes.Objectives);
    }

    /// <summary>The interval of each operation, by job and then in route order.</summary>
    public ImmutableArray<ImmutableArray<IntervalVar>> Jobs => field.IsDefault ? field = SplitByJob() : field;

    internal override ScheduledTask Describe(int task)
    {
        var (job, machine) = (jobOf[task], MachineNames[OperationOf(task).Machine]);
        var plain = new ScheduledTask(tasks[task].Name, null, null) { Group = jobNames[job], Machine = machine };
        return routes.Describe(plain, job, stepOf[task], problem.Jobs[job].Length);
    }

    internal override void CheckRules(ScheduleChecker check)
    {
        for (var task = 0; task < tasks.Length; task++)
        {
            check.Lasts(task, OperationOf(task).Duration);
            if (stepOf[task] > 0)
            {
                check.Precedes(task - 1, task);
            }
        }
    }

    private protected override Placement[] Read(Solution solution) => Placement.Of(tasks, solution);

    private protected override void Write(Placement[] placements, Assignment start) => Placement.Place(tasks, placements, start);

    Operation OperationOf(int task) => problem.Jobs[jobOf[task]][stepOf[task]];

    ImmutableArray<ImmutableArray<IntervalVar>> SplitByJob()
    {
        var next = 0;
        return [.. problem.Jobs.Select(route => route.Select(_ => tasks[next++]).ToImmutableArray())];
    }
}
