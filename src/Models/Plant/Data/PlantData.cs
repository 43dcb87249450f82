using System.Collections.Immutable;

namespace CpEngine.Models.Plants;

/// <summary>A plant with its names resolved and its numbers in engine units. Making one checks the problem.</summary>
internal sealed class PlantData
{
    readonly Dictionary<string, int> resourceIndex;
    readonly Dictionary<string, int> jobIndex;
    readonly Dictionary<string, int> families = [];
    readonly HoursBook hours;

    public PlantData(PlantProblem problem, LastPlan? lastPlan)
    {
        (Problem, LastPlan) = (problem, lastPlan);
        resourceIndex = Require.DistinctNames(problem.Resources.Select(item => item.Name), "resource", "resources");
        jobIndex = Require.DistinctNames(problem.Jobs.Select(job => job.Name), "job", "jobs");
        TaskIndex = Require.DistinctNames(problem.Tasks.Select(task => task.Name), "task", "tasks");
        Units = new PlantUnits(problem.Clock, Times());
        hours = new HoursBook(Units);
        Now = Math.Max(0, Units.Moment(problem.Now, new Owner("The plant"), "time now") ?? 0);

        var fractions = Amounts().Where(use => use.Amount.Scale > 0).ToLookup(use => use.Resource, use => use.Amount);
        Resources =
            [.. problem.Resources.Select((given, i) => new ResourceData(given, i, Units, fractions[given.Name]))];
        Array.ForEach(Resources, resource => resource.Hours = hours.Of([resource]));
        Jobs = [.. problem.Jobs.Select(ReadJob)];
        Tasks = [.. problem.Tasks.Select(ReadTask)];
        Array.ForEach(Resources, Complete);
        Array.ForEach(Jobs, Complete);
        Links = [.. problem.Links.Select(ReadLink)];
        SameOrder = [.. problem.SameOrder.Select(ReadLine)];
        PlantSense.Check(this);
        lastPlan?.Attach(this);
        foreach (var link in Links)
        {
            var isInJob = link.From.Job is not null && link.From.Job == link.To.Job;
            link.To.Incoming.Add(link);
            link.From.HasNextStep |= link.IsPrecedence && isInJob;
            link.From.IsFollowedInJob |= link is { IsPrecedence: true, IsPast: false } && isInJob;
            link.From.IsFollowed |= link is { IsPrecedence: true, IsPast: false } && (isInJob || !link.To.IsOptional);
        }
    }

    public PlantProblem Problem { get; }

    public LastPlan? LastPlan { get; }

    public PlantUnits Units { get; }

    /// <summary>The earliest start of a task that has not begun.</summary>
    public long Now { get; }

    public ResourceData[] Resources { get; }

    public JobData[] Jobs { get; }

    public TaskData[] Tasks { get; }

    public LinkData[] Links { get; }

    public Line[] SameOrder { get; }

    public Dictionary<string, int> TaskIndex { get; }

    public JobData? FindJob(string name) => jobIndex.TryGetValue(name, out var index) ? Jobs[index] : null;

    public ResourceData? FindResource(string? name) =>
        name is not null && resourceIndex.TryGetValue(name, out var index) ? Resources[index] : null;

    /// <summary>The earliest start of a task that has not begun.</summary>
    public long ReleaseOf(TaskData task) => Math.Max(Now, task.Job?.Release ?? 0);

    static IEnumerable<PlantMode> ModesOf(PlantTask task) => task.Modes.OrEmpty().Where(mode => mode is not null);

    IEnumerable<PlantAmount> Amounts() => Problem.Tasks.SelectMany(task =>
        ModesOf(task).SelectMany(mode => mode.Uses.OrEmpty()).Concat(task.Takes.OrEmpty())
            .Concat(task.Gives.OrEmpty()));

    /// <summary>Every time that the scale must hold.</summary>
    IEnumerable<PlantTime?> Times()
    {
        IEnumerable<PlantTime?>[] groups =
        [
            [Problem.Now],
            Problem.Jobs.SelectMany(job => new[] { job.Release, job.Due, job.Deadline }),
            Problem.Tasks.SelectMany(task =>
                ModesOf(task).Select(mode => (PlantTime?)mode.Duration).Append(task.Start).Append(task.End)),
            Problem.Links.SelectMany(link => new[] { link.Min, link.Max }),
            Problem.Resources.SelectMany(TimesOf).Select(time => (PlantTime?)time),
            LastPlan?.Starts(TaskIndex) ?? [],
        ];
        return groups.SelectMany(group => group);
    }

    IEnumerable<PlantTime> TimesOf(PlantResource resource)
    {
        var today = Problem.Clock?.ToDateTime(0).Date ?? default;
        return new[] { resource.CapacityChanges, resource.Deliveries, resource.Speeds, resource.Prices }
            .SelectMany(steps => steps.OrEmpty()).Select(step => step.Time)
            .Concat(resource.Breaks.OrEmpty().SelectMany(pause => new[] { pause.From, pause.Until }))
            .Concat(resource.Setups.OrEmpty().Select(setup => setup.Duration))
            .Concat(resource.Shifts.OrEmpty().SelectMany(shift =>
                new PlantTime[] { today + shift.From.ToTimeSpan(), today + shift.Until.ToTimeSpan() }));
    }

    JobData ReadJob(PlantJob job, int index)
    {
        var owner = new Owner("Job", job.Name, "jobs", index);
        owner.Amount(job.Weight, "weight");
        owner.Amount(job.EarlinessWeight, "weight of earliness");
        owner.Amount(job.RejectionCost ?? 0, "rejection cost");
        return new JobData(job, index)
        {
            Release = Math.Max(0, Units.Moment(job.Release, owner, "release")),
            Due = Units.Moment(job.Due, owner, "due time"),
            Deadline = Units.Moment(job.Deadline, owner, "deadline"),
        };
    }

    TaskData ReadTask(PlantTask given, int index)
    {
        var owner = new Owner("Task", given.Name, "tasks", index);
        families.TryAdd(given.Family ?? "", families.Count);
        var task = new TaskData(given, index)
        {
            Job = given.Job is null
                ? null
                : FindJob(given.Job) ?? throw owner.Refuse($"has an unknown job, '{given.Job}'"),
            Family = families[given.Family ?? ""],
            Takes = ReadUses(given.Takes, owner, "takes", kind => kind == ResourceKind.Material, "has no stock"),
            Gives = ReadUses(given.Gives, owner, "gives", kind => kind == ResourceKind.Material, "has no stock"),
        };
        task.Job?.Tasks.Add(task);
        Array.ForEach(task.Takes, use => use.Resource.Changes.Add((task, -use.Amount)));
        Array.ForEach(task.Gives, use => use.Resource.Changes.Add((task, use.Amount)));
        task.Modes = given.Modes.IsDefaultOrEmpty || given.Modes.Any(mode => mode is null)
            ? throw owner.Refuse(given.Modes.IsDefaultOrEmpty ? "has no mode" : "has a mode that is null")
            : [.. given.Modes.Select((mode, position) => ReadMode(task, mode, position))];
        Pins.Apply(this, task);
        foreach (var mode in task.Modes.Where(mode => mode.IsAllowed))
        {
            Array.ForEach(mode.Uses, use => use.Resource.Users.Add((mode, use.Amount)));
        }

        return task;
    }

    ModeData ReadMode(TaskData task, PlantMode mode, int position)
    {
        var uses = ReadUses(
            mode.Uses, task.Owner, "uses", kind => kind != ResourceKind.Material, "is a material, to take or to give");
        var odd = Array.Find(uses, use => use is { Resource.Kind: ResourceKind.Machine, Amount: not 1 });
        if (odd is ({ } machine, var amount))
        {
            throw task.Owner.Refuse($"uses {amount} of '{machine.Name}', which has no capacity and so is one machine");
        }

        var duration = Units.Length(mode.Duration, task.Owner, "duration");
        return new ModeData(task, position, duration, uses, hours.Of(uses.Select(use => use.Resource)));
    }

    Use[] ReadUses(
        ImmutableArray<PlantAmount> given, Owner owner, string verb, Predicate<ResourceKind> fits, string misfit)
    {
        var uses = new Use[given.OrEmpty().Length];
        for (var i = 0; i < uses.Length; i++)
        {
            var (name, amount) = given[i];
            var resource = FindResource(name) ?? throw owner.Refuse($"{verb} an unknown resource, '{name}'");
            uses[i] = !fits(resource.Kind) ? throw owner.Refuse($"{verb} '{name}', which {misfit}")
                : Array.Exists(uses, use => use.Resource == resource) ? throw owner.Refuse($"{verb} '{name}' twice")
                : new Use(resource, owner.Amount(amount, resource.Scale, "quantity"));
        }

        return uses;
    }

    void Complete(ResourceData resource)
    {
        resource.ReadSetups(Units, families);
        resource.SetupUses = ReadUses(
            resource.Given.SetupUses,
            resource.Owner,
            "is set up by",
            kind => kind == ResourceKind.Crew,
            "has no capacity");
        if (resource.Given.SetupsAreWork || resource.SetupUses.Length > 0)
        {
            resource.SetupHours =
                hours.Of([resource, .. resource.SetupUses.Select(use => use.Resource)], hasSpeed: false);
        }

        if (resource.Kind == ResourceKind.Machine)
        {
            resource.State = MachineState.Of(this, resource);
        }
    }

    static void Complete(JobData job) => job.IsOptional = job.Tasks.Count == 0
        ? throw new Owner("Job", job.Name, "jobs", job.Index).Refuse("has no task")
        : job.Given.RejectionCost is not null && job.Tasks.TrueForAll(task => task.Start is null);

    LinkData ReadLink(PlantLink link, int index)
    {
        var owner = new Owner($"The link from '{link.From}' to '{link.To}'", null, "links", index);
        var (min, max) = (Units.Lag(link.Min, owner, "minimum"), (long?)null);
        if (link.Max is { } given && (max = Units.Lag(given, owner, "maximum")) < min)
        {
            throw owner.Refuse($"has a maximum of {given}, below its minimum of {link.Min}");
        }

        return Enum.IsDefined(link.Type)
            ? new LinkData(TaskNamed(link.From), TaskNamed(link.To), link.Type, min, max)
            : throw owner.Refuse($"has an unknown type, {link.Type}");

        TaskData TaskNamed(string? name) => name is not null && TaskIndex.TryGetValue(name, out var task)
            ? Tasks[task]
            : throw owner.Refuse($"names an unknown task, '{name}'");
    }

    Line ReadLine(ImmutableArray<string> names, int index)
    {
        var owner = new Owner("A list of machines in the same order", null, "sameOrder", index);
        ResourceData[] machines =
        [
            .. names.Distinct().Select(name => FindResource(name) is { Kind: ResourceKind.Machine } machine
                ? machine
                : throw owner.Refuse($"names '{name}', which is not a machine")),
        ];
        var open =
            machines.SelectMany(machine => machine.Users).Select(user => user.Mode.Task).Where(task => !task.HasBegun);
        return new Line(
            machines, [.. open.Select(task => task.Job).OfType<JobData>().Distinct().OrderBy(job => job.Index)]);
    }
}
