namespace CpEngine.Models.Plants;

/// <summary>States that a plant's machines run one task at a time, with their setups.</summary>
internal sealed class MachineRules
{
    readonly Model model;
    readonly PlantData plant;
    readonly TaskVariables tasks;
    readonly Dictionary<ResourceData, Lane> lanes = [];

    public MachineRules(Model model, PlantData plant, TaskVariables tasks)
    {
        (this.model, this.plant, this.tasks) = (model, plant, tasks);
        foreach (var machine in plant.Resources.Where(resource => resource.Kind == ResourceKind.Machine))
        {
            ModeData[] modes =
                [.. machine.Occupants(plant).Select(user => user.Mode).OrderBy(mode => mode.Task.Job?.Index)];
            lanes[machine] = machine.HasSetups && Array.Exists(modes, mode => !mode.Task.HasBegun)
                ? WithSetups(machine, Array.FindAll(modes, mode => !mode.Task.HasBegun))
                : new Lane(model.AddSequence(modes.Select(mode => tasks[mode]), name: NameOf(machine)), []);
        }
    }

    public TaskSequence SequenceOf(ResourceData machine) => lanes[machine].Sequence;

    /// <summary>The intervals of a machine's setups, if those are work.</summary>
    public IEnumerable<IntervalVar> SetupsOf(ResourceData machine) => lanes[machine].Setups.Values;

    /// <summary>The total time of the setups, those of the past included.</summary>
    public Expr SetupTime()
    {
        var past = Array.ConvertAll(plant.Tasks, task => task is { HasBegun: true, Start: { } start, End: { } end }
            ? new Placement(start, end) { Mode = Array.FindIndex(task.Modes, mode => mode.IsAllowed) }
            : default);
        List<Expr> terms = [new Timetable(plant, past).Setups.Sum(setup => setup.Duration)];
        foreach (var (machine, lane) in lanes.Where(lane => lane.Key.HasSetups))
        {
            var total = lane.Sequence.TotalSetupTime();
            terms.Add(total);
            tasks.Followers.Add((table, start) =>
                start[total] = table.SetupsOn(machine).Where(setup => !setup.IsPast).Sum(setup => setup.Duration));
        }

        return Expr.Sum(terms);
    }

    /// <summary>
    /// When a solution starts those setups of a mode that are work, as for <see cref="Placement.SetupStarts"/>.
    /// </summary>
    public long?[]? SetupStarts(ModeData mode, Solution solution) =>
        !Array.Exists(mode.Uses, use => use.Resource.SetupHours is not null) ? null
        : Array.ConvertAll(mode.Uses, use =>
            lanes.GetValueOrDefault(use.Resource)?.Setups.GetValueOrDefault(mode) is { } setup
                ? solution[setup.Start]
                : (long?)null);

    /// <summary>
    /// The planner's words for the constraints of a machine, whose names all begin with the machine's.
    /// </summary>
    public string? Word(ConflictMember member) =>
        lanes.Keys.FirstOrDefault(machine => member.Description == NameOf(machine)
            || member.Description.StartsWith($"{NameOf(machine)},", StringComparison.Ordinal)) switch
        {
            null => null,
            { HasSetups: false } machine => $"'{machine.Name}' runs one task at a time",
            { SetupHours: null } machine => $"'{machine.Name}' runs one task at a time, with setups between them",
            var machine => $"'{machine.Name}' runs one task at a time, with setups that need open time",
        };

    static string NameOf(ResourceData machine) => $"machine '{machine.Name}'";

    /// <summary>
    /// All that has begun is one task of a family of its own, which comes first. Its row of setups is that of the
    /// family for which the machine was left.
    /// </summary>
    Lane WithSetups(ResourceData machine, ModeData[] modes)
    {
        var state = machine.State;
        IntervalVar[] past = state.Last is { MayEndLater: true } holder ? [tasks[holder]]
            : state.ReadyAt > 0 ? [model.NewIntervalAt($"the past of {machine.Name}", 0, state.ReadyAt)]
            : [];
        foreach (var mode in modes.Where(
            mode => state.ReadyAt > plant.Now && mode.Duration > 0 && mode.Task.End is null))
        {
            // This is implied, but shows the search that the past comes first.
            model.Add(tasks[mode].Start >= state.ReadyAt, $"{NameOf(machine)}, after what has begun on it");
        }

        int[] families = [.. modes.Select(mode => mode.Task.Family).Distinct()];
        var numbers = families.Index().ToDictionary(family => family.Item, family => past.Length + family.Index);
        var none = past.Select(_ => 0L);
        var next = Array.ConvertAll(families, family => state.SetupFor(machine, family));
        var rows = past.Select(_ => next)
            .Concat(families.Select(from => Array.ConvertAll(families, to => machine.Setup(from, to))));
        var setups = SetupTimes.ByMatrix(
            [.. past.Select(_ => 0), .. modes.Select(mode => numbers[mode.Task.Family])],
            rows.Select(none.Concat),
            SetupScope.NextTask);
        var sequence = model.AddSequence(
            [.. past, .. modes.Select(mode => tasks[mode])],
            past.Length == 0 && next.Any(time => time > 0) ? setups.WithFirst(next) : setups,
            NameOf(machine));
        return new Lane(sequence, machine.SetupHours is { } hours ? AddSetupWork(machine, hours, sequence, modes) : []);
    }

    Dictionary<ModeData, IntervalVar> AddSetupWork(
        ResourceData machine, Hours hours, TaskSequence sequence, ModeData[] modes)
    {
        var intervals = sequence.AddSetupTasks(hours.Calendar);
        var setups = modes.Zip(intervals.TakeLast(modes.Length)).ToDictionary();
        if (hours.ClosesAt is { } closesAt)
        {
            foreach (var setup in setups.Values)
            {
                model.Add(setup.Length <= 0 | setup.End <= closesAt, $"{NameOf(machine)}, until it closes for good");
            }
        }

        tasks.Followers.Add((table, start) =>
        {
            var runs = table.SetupsOn(machine).Where(setup => !setup.IsPast).ToDictionary(setup => setup.Task);
            if (intervals.Count > modes.Length)
            {
                TaskVariables.Place(start, intervals[0], 0, 0);
            }

            foreach (var (mode, setup) in setups.Where(entry => table.Runs(entry.Key)))
            {
                var (run, begin) = (runs.GetValueOrDefault(mode.Task), table[mode.Task].Start);
                TaskVariables.Place(start, setup, run?.Start ?? begin, run?.End ?? begin);
            }
        });
        return setups;
    }

    /// <summary>A machine's sequence, and the setup before each mode if its setups are work.</summary>
    sealed record Lane(TaskSequence Sequence, Dictionary<ModeData, IntervalVar> Setups);
}
