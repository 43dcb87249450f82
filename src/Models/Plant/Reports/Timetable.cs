namespace CpEngine.Models.Plants;

/// <summary>
/// What follows from the placements of a plant's tasks: sequences, setups, loads and stocks. No engine is asked.
/// </summary>
internal sealed class Timetable
{
    readonly List<TaskData>[] users;
    readonly SetupRun[][] setups;

    public Timetable(PlantData plant, Placement[] placements)
    {
        (Plant, Placements) = (plant, placements);
        Running = Array.FindAll(plant.Tasks, task => placements[task.Index].IsScheduled);
        users = Array.ConvertAll(plant.Resources, _ => new List<TaskData>());
        foreach (var task in Running.OrderBy(task => this[task].Start))
        {
            Array.ForEach(ModeOf(task).Uses, use => users[use.Resource.Index].Add(task));
        }

        setups = Array.ConvertAll(
            plant.Resources, resource => resource.HasSetups ? [.. FindSetups(resource)] : Array.Empty<SetupRun>());
    }

    public PlantData Plant { get; }

    public Placement[] Placements { get; }

    /// <summary>The tasks that are not left out.</summary>
    public TaskData[] Running { get; }

    /// <summary>The setups that take time, by machine and then in order.</summary>
    public IEnumerable<SetupRun> Setups => setups.SelectMany(runs => runs);

    public Placement this[TaskData task] => Placements[task.Index];

    public ModeData ModeOf(TaskData task) => task.Modes[this[task].Mode];

    public bool Runs(ModeData mode) => this[mode.Task].IsScheduled && ModeOf(mode.Task) == mode;

    public SetupRun[] SetupsOn(ResourceData machine) => setups[machine.Index];

    /// <summary>The tasks whose modes use a resource, in order of start.</summary>
    public List<TaskData> UsersOf(ResourceData resource) => users[resource.Index];

    /// <summary>Those of them that last any time.</summary>
    public IEnumerable<TaskData> SequenceOn(ResourceData resource) =>
        UsersOf(resource).Where(task => this[task].Length > 0);

    /// <summary>A job's end, or null if it is left out.</summary>
    public long? EndOf(JobData job) => job.Tasks.Max(task => this[task].IsScheduled ? this[task].End : (long?)null);

    /// <summary>When a task's work is done. Only one that holds may end later.</summary>
    public long DoneAt(TaskData task) => task.Given.Holds
        ? Math.Min(this[task].End, ModeOf(task).Hours.Finish(this[task].Start, ModeOf(task).Duration) ?? long.MaxValue)
        : this[task].End;

    /// <summary>The times at which a task works.</summary>
    public IEnumerable<(long Start, long End)> Stretches(TaskData task) =>
        ModeOf(task).Hours.Open(this[task].Start, DoneAt(task));

    /// <summary>Each time at which a task or a setup has some of a crew.</summary>
    public IEnumerable<(TaskData Task, long Start, long End, long Amount)> Holdings(ResourceData crew)
    {
        foreach (var task in SequenceOn(crew))
        {
            var (mode, run) = (ModeOf(task), this[task]);
            var hours = crew.Given.IsFreedInPauses && !task.MayEndLater ? mode.Hours : Hours.Always;
            foreach (var (start, end) in hours.Open(run.Start, run.End))
            {
                yield return (task, start, end, mode.AmountOf(crew));
            }
        }

        foreach (var setup in Setups)
        {
            if (Array.Find(setup.Machine.SetupUses, use => use.Resource == crew).Amount is > 0 and var amount)
            {
                foreach (var (start, end) in crew.Given.IsFreedInPauses ? setup.Stretches : [(setup.Start, setup.End)])
                {
                    yield return (setup.Task, start, end, amount);
                }
            }
        }
    }

    /// <summary>The steps of a crew's load.</summary>
    public List<(long Time, Int128 Level)> Load(ResourceData crew) =>
        Levels(0, Holdings(crew).SelectMany(held => new[] { (held.Start, held.Amount), (held.End, -held.Amount) }));

    /// <summary>A crew's load and capacity at time 0, now, and whenever either changes.</summary>
    public IEnumerable<(long Time, long Load, long Capacity)> LoadAndCapacity(ResourceData crew)
    {
        var load = StepFunction.Of(Load(crew).Select(step => (step.Time, long.CreateSaturating(step.Level))));
        var capacity = StepFunction.Of(crew.Capacity);
        return load.Steps.Concat(capacity.Steps).Select(step => step.Start).Union([0, Plant.Now]).Order()
            .Select(time => (time, load[time], capacity[time]));
    }

    /// <summary>The steps of a material's stock.</summary>
    public List<(long Time, Int128 Level)> Stock(ResourceData material) => Levels(
        material.Limit,
        material.Changes.Where(change => this[change.Task].IsScheduled)
            .Select(change => (change.Amount < 0 ? this[change.Task].Start : this[change.Task].End, change.Amount))
            .Concat(material.Deliveries));

    /// <summary>The level at time 0 and after each later change, with the changes at one time netted.</summary>
    static List<(long Time, Int128 Level)> Levels(long first, IEnumerable<(long Time, long Change)> changes)
    {
        List<(long Time, Int128 Level)> levels = [(0, first)];
        foreach (var (time, change) in changes.OrderBy(change => change.Time))
        {
            var level = levels[^1].Level + change;
            if (time <= levels[^1].Time)
            {
                levels.RemoveAt(levels.Count - 1);
            }

            if (levels.Count == 0 || levels[^1].Level != level)
            {
                levels.Add((Math.Max(0, time), level));
            }
        }

        return levels;
    }

    IEnumerable<SetupRun> FindSetups(ResourceData machine)
    {
        var (state, sequence) = (machine.State, SequenceOn(machine).ToLookup(task => task.HasBegun));
        TaskData? before = null;
        foreach (var task in sequence[true])
        {
            if (machine.Setup(before?.Family ?? ResourceData.NoFamily, task.Family) is > 0 and var duration)
            {
                var setup = Place(machine, task, duration, before, before is null ? 0 : this[before].End);
                var start = Math.Min(setup.End, Math.Max(setup.Start, setup.Earliest));
                yield return setup with { Start = start, IsPast = true };
            }

            before = task;
        }

        if (state.Prepared is { } prepared)
        {
            yield return prepared;
        }

        foreach (var task in sequence[false])
        {
            var isNext = before is null || before.HasBegun;
            var duration = isNext ? state.SetupFor(machine, task.Family) : machine.Setup(before!.Family, task.Family);
            if (duration > 0)
            {
                yield return Place(
                    machine, task, duration, before, Math.Max(state.ReadyAt, before is null ? 0 : this[before].End));
            }

            before = task;
        }
    }

    /// <summary>A setup lies where the placement says, or else as late as it can.</summary>
    SetupRun Place(ResourceData machine, TaskData task, long duration, TaskData? before, long earliest)
    {
        var hours = machine.SetupHours ?? Hours.Always;
        var start = this[task].SetupStarts?[Array.FindIndex(ModeOf(task).Uses, use => use.Resource == machine)]
            ?? hours.LatestStart(this[task].Start, duration);
        var end = hours.Finish(start, duration) ?? Limits.MaxTime;
        return new SetupRun(machine, task, duration, start, task.HasBegun ? Math.Min(end, this[task].Start) : end)
        {
            After = before,
            Earliest = earliest,
        };
    }
}
