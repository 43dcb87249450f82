using CpEngine.Models.Plants;

namespace CpEngine.Models;

/// <summary>
/// The model of a <see cref="PlantProblem"/>: an interval for each task and each of its modes, and the engine's own
/// constraint for each resource. It is solved by the automatic search.
/// </summary>
/// <example><code>
/// var plant = new PlantModel(problem);
/// plant.Model.Add(plant["A cut"].End &lt;= plant["B cut"].Start, "A is cut before B");
/// Schedule plan = plant.Solve(new() { TimeLimit = TimeSpan.FromSeconds(10) });
/// </code></example>
public sealed class PlantModel : SchedulingModel
{
    readonly PlantData plant;
    readonly TaskVariables tasks;
    readonly MachineRules machines;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The plant.</param>
    /// <param name="objectives">
    /// In priority order: <c>cost</c>, which is the default and has the problem's weights, or any of its terms:
    /// <c>makespan</c>, <c>tardiness</c>, <c>earliness</c>, <c>completion</c>, <c>setup</c>, <c>rejection</c>,
    /// <c>price</c> and <c>moves</c>.
    /// </param>
    /// <exception cref="ArgumentException">An objective is unknown.</exception>
    /// <exception cref="OverflowException">The cost could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public PlantModel(PlantProblem problem, IEnumerable<string>? objectives = null)
        : base(problem)
    {
        (plant, HasOptionalTasks) = (problem.Data, true);
        tasks = new TaskVariables(Model, plant);
        machines = new MachineRules(Model, plant, tasks);
        Array.ForEach(plant.SameOrder, new SharedOrders(Model, tasks, machines).Add);
        new ResourceRules(Model, plant, tasks, machines).Add();
        Optimize(objectives, new CostExpressions(plant, tasks, machines).Offered());
    }

    /// <summary>
    /// The interval of a task, in whichever mode it runs. It is absent if the task's job is left out.
    /// </summary>
    /// <exception cref="ArgumentException">The plant has no such task.</exception>
    public IntervalVar this[string task] => tasks[Find(task)];

    /// <summary>
    /// The interval of a task in the mode at a position from 0. It is present if that mode is chosen.
    /// </summary>
    /// <exception cref="ArgumentException">The plant has no such task, or the task no such mode.</exception>
    public IntervalVar this[string task, int mode] => Find(task).Modes is var modes && (uint)mode < (uint)modes.Length
        ? tasks[modes[mode]]
        : throw new ArgumentOutOfRangeException(
            nameof(mode), $"The modes of '{task}' are 0 to {modes.Length - 1}, not {mode}.");

    /// <summary>
    /// Says why jobs end when they do: what each task on a job's critical path waited for, and how long it worked. A
    /// job's delays are in order of time, and add up to the time from its release to its end.
    /// </summary>
    /// <param name="schedule">A schedule of this plant, from any source.</param>
    /// <param name="job">
    /// The job to explain; by default, each one that is late. One that is left out has no delays.
    /// </param>
    /// <param name="formatTime">
    /// Writes a moment; by default as a date if the plant has a clock, or else as a number.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The plant has no such job, or the schedule's tasks are not the plant's.
    /// </exception>
    public IReadOnlyList<Delay> ExplainDelays(
        Schedule schedule, string? job = null, Func<decimal, string>? formatTime = null)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        var check = new ScheduleChecker(this, schedule, formatTime);
        var fault = check.Faults is [var first, ..] ? first
            : Array.Exists(check.Placements, run => run.Length < 0 || run.Start < 0) ? "A task has impossible times."
            : null;
        var table = fault is null
            ? new Timetable(plant, check.Placements)
            : throw new ArgumentException($"The schedule is not one of this plant. {fault}", nameof(schedule));
        JobData[] jobs = job is null
            ? Array.FindAll(plant.Jobs, each => table.EndOf(each) > each.Due)
            : [plant.FindJob(job) ?? throw new ArgumentException($"The plant has no job '{job}'.", nameof(job))];
        var path = new CriticalPath(table, new PlantWords(plant, formatTime));
        return [.. jobs.Where(each => table.EndOf(each) is not null).SelectMany(path.Of)];
    }

    internal override string? Word(ConflictMember member, Func<decimal, string> formatTime) =>
        tasks.Word(member, new PlantWords(plant, formatTime)) ?? machines.Word(member);

    internal override ScheduledTask Describe(int task)
    {
        var (data, job) = (plant.Tasks[task], plant.Tasks[task].Job);
        return new ScheduledTask(data.Name, null, null)
        {
            Group = job?.Name ?? data.Given.Family,
            Family = data.Given.Family,
            Release = data.HasBegun || job?.Release == 0 ? null : Time(job?.Release),
            Due = data.HasNextStep ? null : Time(job?.Due),
            Deadline = data.HasBegun ? null : Time(job?.Deadline),
        };

        decimal? Time(long? time) => time is { } known ? Problem.Scale.ToDecimal(known) : null;
    }

    internal override void Complete(ScheduleChecker check) => ModeMatcher.Complete(plant, check);

    internal override void CheckRules(ScheduleChecker check) =>
        new PlantChecker(new Timetable(plant, check.Placements), check).Run();

    private protected override Placement[] Read(Solution solution) => Array.ConvertAll(plant.Tasks, task =>
        Array.Find(task.Modes, mode => solution.IsPresent(tasks[mode])) is { } chosen
            ? Placement.Of(tasks[task], solution) with
            {
                Mode = chosen.Index,
                SetupStarts = machines.SetupStarts(chosen, solution),
            }
            : default);

    private protected override void Write(Placement[] placements, Assignment start) => tasks.Write(placements, start);

    internal override SolveOptions Configure(SolveOptions options) =>
        options.Start is null && plant.LastPlan is { } last
            ? options with { Start = ToAssignment(last.Schedule) }
            : options;

    private protected override Schedule Annotate(Schedule schedule, Placement[] placements) =>
        new PlantReport(new Timetable(plant, placements)).Annotate(schedule);

    TaskData Find(string task) =>
        plant.TaskIndex.TryGetValue(task ?? throw new ArgumentNullException(nameof(task)), out var index)
            ? plant.Tasks[index]
            : throw new ArgumentException($"The plant has no task '{task}'.", nameof(task));
}
