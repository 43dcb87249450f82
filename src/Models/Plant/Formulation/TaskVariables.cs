namespace CpEngine.Models.Plants;

/// <summary>
/// An interval for each task of a plant and for each of its modes, with their lengths, calendars and links.
/// </summary>
internal sealed class TaskVariables
{
    readonly Model model;
    readonly PlantData plant;
    readonly PlantWords words;
    readonly BoolVar?[] accepted;
    readonly IntervalVar[] wholes;
    readonly IntervalVar[][] options;

    /// <summary>The rules whose names hold a moment, which the caller may want in another notation.</summary>
    readonly Dictionary<Constraint, Func<PlantWords, string>> datedRules = new(ReferenceEqualityComparer.Instance);
    Dictionary<IntervalVar, TaskData>? owners;

    public TaskVariables(Model model, PlantData plant)
    {
        (this.model, this.plant, words) = (model, plant, new PlantWords(plant, null));
        WorkingTime = new WorkingTime(model, plant, words, Followers);
        accepted = Array.ConvertAll(plant.Jobs, job => job.IsOptional ? model.NewBoolVar($"job {job.Name}") : null);
        (wholes, options) = (new IntervalVar[plant.Tasks.Length], new IntervalVar[plant.Tasks.Length][]);
        Array.ForEach(plant.Tasks, AddTask);
        foreach (var link in plant.Links.Where(link => !link.IsPast))
        {
            AddLink(link);
        }
    }

    public WorkingTime WorkingTime { get; }

    /// <summary>
    /// Each sets some helper variables from a timetable, so that a start is complete and needs no search.
    /// </summary>
    public List<Action<Timetable, Assignment>> Followers { get; } = [];

    public IntervalVar this[TaskData task] => wholes[task.Index];

    public IntervalVar this[ModeData mode] => options[mode.Task.Index][mode.Index];

    /// <summary>Places an interval of a start, with the nearest length that it can have.</summary>
    public static void Place(Assignment start, IntervalVar interval, long from, long to) =>
        start.Place(
            interval, from, from + Math.Clamp(to - from, interval.Length.LowerBound, interval.Length.UpperBound));

    /// <summary>Sets what the placements decide. They may be partial or invalid.</summary>
    public void Write(Placement[] placements, Assignment start)
    {
        var isWhole = true;
        foreach (var task in plant.Tasks)
        {
            var run = placements[task.Index];
            var mode = run is { IsScheduled: true, Mode: not ModeMatcher.NoMode } ? task.Modes[run.Mode] : null;
            var isLeftOut = !run.IsScheduled && task.IsOptional
                && !task.Job!.Tasks.Exists(other => placements[other.Index].IsScheduled);
            if (isLeftOut || mode is { IsAllowed: true })
            {
                Array.ForEach(task.Modes, each => start.Set(this[each].Presence, false));
                start.Set(this[task].Presence, false);
            }

            if (run.IsScheduled)
            {
                Place(start, this[task], run.Start, run.End);
            }

            if (mode is { IsAllowed: true })
            {
                Place(start, this[mode], run.Start, run.End);
            }

            isWhole &= isLeftOut || mode is { IsAllowed: true };
        }

        if (isWhole && Followers.Count > 0)
        {
            var table = new Timetable(plant, placements);
            Followers.ForEach(follow => follow(table, start));
        }
    }

    /// <summary>A mode's name: the task's, and unless it is the only one, its machine or its position.</summary>
    static string NameOf(ModeData mode) =>
        mode.Task.Modes.Length == 1 ? mode.Task.Name
        : mode.Station is { } machine && mode.Task.Modes.Count(other => other.Station == machine) == 1
            ? $"{mode.Task.Name} on {machine.Name}"
            : $"{mode.Task.Name} in mode {mode.Index}";

    /// <summary>
    /// The planner's words for a pin, or for a bound of a task, which come from its job or from the time now.
    /// </summary>
    public string? Word(ConflictMember member, PlantWords wording)
    {
        if (member.Constraint is { } rule)
        {
            return datedRules.GetValueOrDefault(rule)?.Invoke(wording);
        }

        owners ??= plant.Tasks
            .SelectMany(task => options[task.Index].Union([this[task]]), (task, interval) => (interval, task))
            .ToDictionary();
        return member.Interval is null || !owners.TryGetValue(member.Interval, out var owner) ? null : member switch
        {
            { LowerBound: { } start } when owner.HasBegun => $"'{owner.Name}' began at {wording.Time(start)}",
            { UpperBound: { } end } when owner.HasBegun => $"'{owner.Name}' has begun, and ends at {wording.Time(end)}",
            { LowerBound: { } now } when now == plant.Now => now == 0
                ? $"nothing starts before {wording.Time(0)}"
                : $"nothing new starts before now, {wording.Time(now)}",
            { LowerBound: { } release } => $"job '{owner.Job!.Name}' is released at {wording.Time(release)}",
            _ => owner.Job?.Deadline is { } deadline ? Deadline(owner.Job, deadline, wording) : null,
        };
    }

    static string Deadline(JobData job, long deadline, PlantWords words) =>
        $"job '{job.Name}' must end by {words.Time(deadline)}";

    void AddTask(TaskData task)
    {
        var presence = task.Job is { } job ? accepted[job.Index] : null;
        var allowed = Array.FindAll(task.Modes, mode => mode.IsAllowed);
        options[task.Index] = Array.ConvertAll(task.Modes, mode =>
            !mode.IsAllowed ? model.NewInterval(NameOf(mode), mode.Duration, presence: BoolVar.False)
            : allowed.Length == 1 ? NewOption(mode, task.Name, presence)
            : NewOption(mode, NameOf(mode), model.NewBoolVar(NameOf(mode))));
        if (allowed.Length == 1)
        {
            wholes[task.Index] = this[allowed[0]];
        }
        else
        {
            var lengths = Array.ConvertAll(allowed, mode => this[mode].Length);
            wholes[task.Index] = model.NewElasticInterval(
                task.Name,
                lengths.Min(length => length.LowerBound),
                Array.TrueForAll(allowed, WorkingTime.IsRigid) ? lengths.Max(length => length.UpperBound) : null,
                plant.ReleaseOf(task),
                DeadlineOf(task),
                presence);
            model.Add(
                new Alternative(this[task], allowed.Select(mode => this[mode])),
                $"'{task.Name}' runs in one of its {allowed.Length} modes");
        }

        if (task is { HasBegun: false, Job: { Deadline: { } deadline } owner } && DeadlineOf(task) is null)
        {
            Add(this[task].End <= deadline, wording => $"'{task.Name}' takes at least "
                + $"{wording.Length(this[task].Length.LowerBound)}, and {Deadline(owner, deadline, wording)}");
        }

        if (task is { Start: { } start, HasBegun: false })
        {
            Add(this[task].Start == start, wording => $"'{task.Name}' is pinned to {wording.Time(start)}");
        }
    }

    void Add(Constraint rule, Func<PlantWords, string> name) => datedRules[model.Add(rule, name(words))] = name;

    /// <summary>
    /// The deadline as a bound. One that leaves some mode no room is a rule instead, with words of its own.
    /// </summary>
    long? DeadlineOf(TaskData task) => task.Job?.Deadline is { } deadline
        && deadline - plant.ReleaseOf(task) >= (task.End - task.Start ?? task.Modes.Max(WorkingTime.Shortest))
        ? deadline
        : null;

    IntervalVar NewOption(ModeData mode, string name, BoolVar? presence)
    {
        var task = mode.Task;
        var (release, deadline) = (plant.ReleaseOf(task), DeadlineOf(task));
        if (task is { Start: { } start, End: { } end })
        {
            return !task.HasBegun ? model.NewInterval(name, end - start, release, deadline)
                : task.MayEndLater ? Holding(name, start, end)
                : model.NewInterval(name, end - start, start, end);
        }

        var option = WorkingTime.IsRigid(mode)
            ? model.NewInterval(name, mode.Duration, release, deadline, presence)
            : model.NewElasticInterval(name, WorkingTime.Shortest(mode), null, release, deadline, presence);
        WorkingTime.Add(mode, option);
        return option;
    }

    IntervalVar Holding(string name, long start, long earliestEnd)
    {
        var task = model.NewElasticInterval(name, earliestEnd - start, release: start);
        model.Add(task.Start <= start, $"'{name}' has begun");
        return task;
    }

    void AddLink(LinkData link)
    {
        var (first, second) = (this[link.From], this[link.To]);
        var (from, to) = (link.IsFromStart ? first.Start : first.End, link.IsToStart ? second.Start : second.End);
        model.Add(from + link.Min <= to, Name(link.Min, "at least", "no sooner than"));
        if (link.Max is { } max)
        {
            model.Add(to <= from + max, Name(max, "at most", "no later than"));
        }

        string Name(long lag, string limit, string withoutLag) =>
            $"'{link.To.Name}' {(link.IsToStart ? "starts" : "ends")} "
            + (lag == 0 ? withoutLag : $"{limit} {words.Length(lag)} after")
            + $" '{link.From.Name}' {(link.IsFromStart ? "starts" : "ends")}";
    }
}
