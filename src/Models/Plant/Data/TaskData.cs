namespace CpEngine.Models.Plants;

/// <summary>A <see cref="PlantTask"/>, checked and in engine units.</summary>
internal sealed class TaskData(PlantTask given, int index)
{
    public PlantTask Given => given;

    public int Index => index;

    public string Name => given.Name;

    public Owner Owner => new("Task", Name, "tasks", index);

    public JobData? Job { get; init; }

    /// <summary>The number of its family.</summary>
    public int Family { get; init; }

    public ModeData[] Modes { get; set; } = [];

    public Use[] Takes { get; set; } = [];

    public Use[] Gives { get; set; } = [];

    /// <summary>Its pinned start.</summary>
    public long? Start { get; set; }

    /// <summary>
    /// Set for a task whose times are facts, to which neither durations nor calendars apply. It has one allowed mode.
    /// </summary>
    public long? End { get; set; }

    /// <summary>
    /// Whether it has begun and still holds its resources, so that <see cref="End"/> is only its earliest.
    /// </summary>
    public bool MayEndLater { get; set; }

    /// <summary>Whether it started before now. What is past is not held to the rules.</summary>
    public bool HasBegun { get; set; }

    /// <summary>Its entry in the last plan, if there is one.</summary>
    public ScheduledTask? Planned { get; set; }

    /// <summary>Its start in the last plan, if moving it has a price.</summary>
    public long? PlannedStart { get; set; }

    /// <summary>The mode that the last plan chose, if it still has that.</summary>
    public ModeData? PlannedMode { get; set; }

    public bool IsOptional => Job?.IsOptional == true;

    /// <summary>Whether a link puts another task of its job after it, so that it cannot be the job's last.</summary>
    public bool IsFollowedInJob { get; set; }

    /// <summary>The same, counting links that lie in the past too.</summary>
    public bool HasNextStep { get; set; }

    /// <summary>Whether, if it runs, another task surely runs after it.</summary>
    public bool IsFollowed { get; set; }

    /// <summary>The links that end at it.</summary>
    public List<LinkData> Incoming { get; } = [];
}

/// <summary>A <see cref="PlantMode"/>, checked and in engine units.</summary>
internal sealed class ModeData(TaskData task, int index, long duration, Use[] uses, Hours hours)
{
    public TaskData Task => task;

    public int Index => index;

    public long Duration => duration;

    public Use[] Uses => uses;

    public Hours Hours => hours;

    /// <summary>False if a pin rules it out.</summary>
    public bool IsAllowed { get; set; } = true;

    /// <summary>Its first machine or oven.</summary>
    public ResourceData? Station { get; } = Array.Find(uses, use => use.Resource.IsStation).Resource;

    public long AmountOf(ResourceData resource) => Array.Find(uses, use => use.Resource == resource).Amount;

    public bool Needs(ResourceData resource) => Array.Exists(uses, use => use.Resource == resource);
}

/// <summary>A <see cref="PlantJob"/>, checked and in engine units.</summary>
internal sealed class JobData(PlantJob given, int index)
{
    public PlantJob Given => given;

    public int Index => index;

    public string Name => given.Name;

    public long Release { get; init; }

    public long? Due { get; init; }

    public long? Deadline { get; init; }

    public List<TaskData> Tasks { get; } = [];

    public bool IsOptional { get; set; }
}

/// <summary>A <see cref="PlantLink"/>, checked and in engine units.</summary>
internal sealed record LinkData(TaskData From, TaskData To, LinkType Type, long Min, long? Max)
{
    public bool IsFromStart => Type is LinkType.StartStart or LinkType.StartEnd;

    public bool IsToStart => Type is LinkType.StartStart or LinkType.EndStart;

    /// <summary>Whether the second task cannot start before the first has ended.</summary>
    public bool IsPrecedence => Type == LinkType.EndStart && Min >= 0;

    /// <summary>Whether both tasks have begun, so that it no longer binds.</summary>
    public bool IsPast => From.HasBegun && To.HasBegun && (IsToStart || !To.MayEndLater);
}

/// <summary>
/// Machines that some jobs pass in one order. A job that has begun on all of its machines no longer counts.
/// </summary>
internal sealed record Line(ResourceData[] Machines, JobData[] Jobs);
