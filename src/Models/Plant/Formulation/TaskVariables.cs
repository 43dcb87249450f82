namespace CpEngine.Models.Plants;

/// <summary>An interval for each task of a plant and for each of its modes, with their lengths, calendars and links.</summary>
internal sealed class TaskVariables
{
    readonly Model model;
    readonly PlantData plant;
    readonly PlantWords words;
    readonly BoolVar?[] accepted;
    readonly IntervalVar[] wholes;
    readonly IntervalVar[][] options;

    public TaskVariables(Model model, PlantData plant)
    {
        (this.model, this.plant, words) = (model, plant, new PlantWords(plant, null));
        accepted = Array.ConvertAll(plant.Jobs, job => job.IsOptional ? model.NewBoolVar($"job {job.Name}") : null);
        (wholes, options) = (new IntervalVar[plant.Tasks.Length], new IntervalVar[plant.Tasks.Length][]);
        Array.ForEach(plant.Tasks, AddTask);
        foreach (var link in plant.Links.Where(link => !link.IsPast))
        {
            AddLink(link);
        }
    }

    /// <summary>The constraints that pin a task's start.</summary>
    public Dictionary<Constraint, TaskData> Pins { get; } = new(ReferenceEqualityComparer.Instance);

    public IntervalVar this[TaskData task] => wholes[task.Index];

    public IntervalVar this[ModeData mode] => options[mode.Task.Index][mode.Index];

    /// <summary>A mode's name: the task's, and unless it is the only one, its machine or its position.</summary>
    public static string NameOf(ModeData mode) =>
        mode.Task.Modes.Length == 1 ? mode.Task.Name
        : mode.Station is { } machine && mode.Task.Modes.Count(other => other.Station == machine) == 1
            ? $"{mode.Task.Name} on {machine.Name}"
            : $"{mode.Task.Name} in mode {mode.Index}";

    static bool IsRigid(ModeData mode) =>
        !mode.Task.Given.Holds && mode.Hours.Speed is null && (!mode.Task.Given.Pauses || mode.Hours.Calendar is null);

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
                Array.TrueForAll(allowed, IsRigid) ? lengths.Max(length => length.UpperBound) : null,
                plant.ReleaseOf(task),
                task.Job?.Deadline,
                presence);
            model.Add(
                new Alternative(this[task], allowed.Select(mode => this[mode])),
                $"'{task.Name}' runs in one of its {allowed.Length} modes");
        }

        if (task is { Start: { } start, HasBegun: false })
        {
            var pin = this[task].Start == start;
            Pins[model.Add(pin, $"'{task.Name}' is pinned to {words.Time(start)}")] = task;
        }
    }

    IntervalVar NewOption(ModeData mode, string name, BoolVar? presence)
    {
        var task = mode.Task;
        var (release, deadline) = (plant.ReleaseOf(task), task.Job?.Deadline);
        if (task is { Start: { } start, End: { } end })
        {
            return !task.HasBegun ? model.NewInterval(name, end - start, release, deadline)
                : task.MayEndLater ? Holding(name, start, end)
                : model.NewInterval(name, end - start, start, end);
        }

        var hours = mode.Hours;
        var least = hours.Speed is null ? mode.Duration : Math.Min(1, mode.Duration);
        var option = IsRigid(mode) || (mode.Duration == 0 && !task.Given.Holds)
            ? model.NewInterval(name, mode.Duration, release, deadline, presence)
            : model.NewElasticInterval(name, least, null, release, deadline, presence);
        if (mode.Duration > 0 || task.Given.Holds)
        {
            WorkingTime.Add(model, mode, option, words);
        }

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
