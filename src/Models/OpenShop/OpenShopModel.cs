using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>The open shop: an interval for each operation, and a no-overlap on each machine and in each job.</summary>
public sealed class OpenShopModel : SchedulingModel
{
    readonly OpenShopProblem problem;
    readonly IntervalVar[] tasks;
    readonly (int First, int Second)? orderedPair;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The durations.</param>
    /// <param name="objectives">Only <c>makespan</c>, the default.</param>
    /// <param name="breakSymmetry">
    /// A schedule run backwards is just as good, so the order of one pair of operations may be fixed, which shortens proofs.
    /// Leave this off if you add constraints or objectives that tell early from late: the optimum could be lost.
    /// </param>
    /// <exception cref="ArgumentException">An objective is unknown.</exception>
    public OpenShopModel(OpenShopProblem problem, IEnumerable<string>? objectives = null, bool breakSymmetry = false)
        : base(problem)
    {
        (this.problem, BreaksSymmetry) = (problem, breakSymmetry);
        tasks = new IntervalVar[problem.TaskCount];
        var names = new string[problem.MachineCount];
        var ends = new Expr[tasks.Length];
        for (var task = 0; task < tasks.Length; task++)
        {
            var machine = names[MachineOf(task)] = problem.MachineName(MachineOf(task));
            tasks[task] = Model.NewInterval($"{problem.JobName(JobOf(task))} on {machine}", DurationOf(task));
            ends[task] = tasks[task].End;
        }

        var jobs = new ImmutableArray<IntervalVar>[problem.JobCount];
        for (var job = 0; job < jobs.Length; job++)
        {
            jobs[job] = ImmutableArray.Create(tasks, job * problem.MachineCount, problem.MachineCount);
            Model.AddNoOverlap(jobs[job]);
        }

        for (var machine = 0; machine < problem.MachineCount; machine++)
        {
            Model.AddNoOverlap(Array.ConvertAll(jobs, job => job[machine]));
        }

        orderedPair = breakSymmetry ? HeaviestPair() : null;
        if (orderedPair is var (first, second))
        {
            Model.Add(tasks[first].End <= tasks[second].Start, "time runs forwards");
        }

        Jobs = [.. jobs];
        MachineNames = problem.JobCount == 0 ? [] : [.. names];
        Optimize(objectives, ObjectiveDefinition.Makespan(problem, ends));
    }

    /// <summary>The interval of each operation, by job and then by machine.</summary>
    public ImmutableArray<ImmutableArray<IntervalVar>> Jobs { get; }

    internal bool BreaksSymmetry { get; }

    internal override ScheduledTask Describe(int task) =>
        new(tasks[task].Name, null, null) { Group = problem.JobName(JobOf(task)), Machine = MachineNames[MachineOf(task)] };

    internal override void CheckRules(ScheduleChecker check)
    {
        for (var task = 0; task < tasks.Length; task++)
        {
            check.Lasts(task, DurationOf(task));
        }

        for (var job = 0; job < problem.JobCount; job++)
        {
            check.NoOverlap(Enumerable.Range(job * problem.MachineCount, problem.MachineCount), $"in job '{problem.JobName(job)}'");
        }
    }

    private protected override Placement[] Read(Solution solution) => Placement.Of(tasks, solution);

    private protected override void Write(Placement[] placements, Assignment start)
    {
        if (orderedPair is var (first, second) && placements[second].IsScheduled && placements[first].Start > placements[second].Start)
        {
            var makespan = Placement.Makespan(placements);
            placements = Array.ConvertAll(placements, task => task with { Start = makespan - task.End, End = makespan - task.Start });
        }

        Placement.Place(tasks, placements, start);
    }

    int JobOf(int task) => task / problem.MachineCount;

    int MachineOf(int task) => task % problem.MachineCount;

    long DurationOf(int task) => problem.Durations[JobOf(task)][MachineOf(task)];

    /// <summary>The longest operation, and the longest that shares its job or its machine; null unless both take time.</summary>
    (int, int)? HeaviestPair()
    {
        var first = Longest(_ => true);
        var second = first < 0 ? -1 : Longest(task => (JobOf(task) == JobOf(first)) != (MachineOf(task) == MachineOf(first)));
        return second < 0 ? null : (first, second);
    }

    int Longest(Predicate<int> isCandidate)
    {
        var longest = -1;
        for (var task = 0; task < tasks.Length; task++)
        {
            if (DurationOf(task) > (longest < 0 ? 0 : DurationOf(longest)) && isCandidate(task))
            {
                longest = task;
            }
        }

        return longest;
    }
}
