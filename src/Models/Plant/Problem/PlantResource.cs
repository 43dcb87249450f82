using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>
/// Something that tasks need. It is a machine, which runs one task at a time, unless it has one of
/// <see cref="Capacity"/>, <see cref="BatchCapacity"/>, <see cref="Budget"/> and <see cref="Stock"/>.
/// </summary>
/// <param name="Name">Its name, which no other resource has.</param>
public sealed record PlantResource(string Name)
{
    /// <summary>Makes it a crew: the uses of the tasks that run at one time add up to at most this.</summary>
    public long? Capacity { get; init; }

    /// <summary>A crew's capacity from later times on. While that is 0, the crew is closed.</summary>
    public ImmutableArray<TimedValue> CapacityChanges { get; init; } = [];

    /// <summary>Whether a task gives this crew back while it is paused.</summary>
    public bool IsFreedInPauses { get; init; }

    /// <summary>
    /// Makes it an oven, which runs batches: tasks of one family that start and end together, and whose uses add up to
    /// at most this.
    /// </summary>
    public long? BatchCapacity { get; init; }

    /// <summary>Makes it a budget: the uses of all the chosen modes add up to at most this.</summary>
    public decimal? Budget { get; init; }

    /// <summary>
    /// Makes it a material that tasks take and give, with this level at first. It never falls below 0.
    /// </summary>
    public decimal? Stock { get; init; }

    /// <summary>The amounts of a material that arrive at fixed times.</summary>
    public ImmutableArray<TimedValue> Deliveries { get; init; } = [];

    /// <summary>Its working hours in every week, which need a clock. With none it is open at all hours.</summary>
    public ImmutableArray<WeeklyShift> Shifts { get; init; } = [];

    /// <summary>Further times at which it is closed, such as holidays or a breakdown.</summary>
    public ImmutableArray<PlantBreak> Breaks { get; init; } = [];

    /// <summary>
    /// The time that a machine needs from a task to the next, by their families. A missing entry is 0.
    /// </summary>
    public ImmutableArray<PlantSetup> Setups { get; init; } = [];

    /// <summary>
    /// Whether a setup needs open time. Otherwise it is a wait, which may pass while the machine is closed.
    /// </summary>
    public bool SetupsAreWork { get; init; }

    /// <summary>The crews that each setup needs. With any, setups are work.</summary>
    public ImmutableArray<PlantAmount> SetupUses { get; init; } = [];

    /// <summary>Its speed from given times on: 1 is full speed, as before the first step, and 0.5 is half.</summary>
    /// <remarks>A mode goes at the pace of the slowest of those resources that have speeds besides 0 and 1.</remarks>
    public ImmutableArray<TimedValue> Speeds { get; init; } = [];

    /// <summary>
    /// What a unit of it costs for a unit of time from given times on; nothing before the first step.
    /// </summary>
    public ImmutableArray<TimedValue> Prices { get; init; } = [];
}

/// <summary>A time at which a resource is closed.</summary>
/// <param name="From">When it closes.</param>
/// <param name="Until">When it opens again.</param>
public readonly record struct PlantBreak(PlantTime From, PlantTime Until);

/// <summary>A value at a time: a new capacity, speed or price, or a delivery.</summary>
/// <param name="Time">The time.</param>
/// <param name="Value">The value.</param>
public readonly record struct TimedValue(PlantTime Time, decimal Value);

/// <summary>The time that a machine needs between tasks of two families.</summary>
/// <param name="From">The earlier task's family; null for the setup before the machine's first task.</param>
/// <param name="To">The later task's family. That of a task without one is the empty string.</param>
/// <param name="Duration">How long the setup takes.</param>
public readonly record struct PlantSetup(string? From, string To, PlantTime Duration);
