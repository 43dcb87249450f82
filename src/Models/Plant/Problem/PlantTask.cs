using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>An operation of a <see cref="PlantProblem"/>. It runs in exactly one of its modes.</summary>
/// <param name="Name">Its name, which no other task has.</param>
/// <param name="Modes">The ways to do it, such as one for each machine that can.</param>
public sealed record PlantTask(string Name, params ImmutableArray<PlantMode> Modes)
{
    /// <summary>Creates a task that has one mode.</summary>
    /// <example><c>new PlantTask("cut", 45, "saw", ("crew", 2))</c></example>
    public PlantTask(string name, PlantTime duration, params ImmutableArray<PlantAmount> uses)
        : this(name, [new PlantMode(duration, uses)])
    {
    }

    /// <summary>The job that it belongs to, if any.</summary>
    public string? Job { get; init; }

    /// <summary>Its product family, which decides its setups and its batches.</summary>
    public string? Family { get; init; }

    /// <summary>Whether it stretches over the times at which it is closed. Otherwise it may not cross one.</summary>
    public bool Pauses { get; init; }

    /// <summary>
    /// Whether it may last longer than its duration, keeping its resources, as in a shop without buffers.
    /// </summary>
    public bool Holds { get; init; }

    /// <summary>The materials that leave the stock at its start.</summary>
    public ImmutableArray<PlantAmount> Takes { get; init; } = [];

    /// <summary>The materials that arrive at its end.</summary>
    public ImmutableArray<PlantAmount> Gives { get; init; } = [];

    /// <summary>Pins its start. If that is before <see cref="PlantProblem.Now"/>, the task has begun.</summary>
    public PlantTime? Start { get; init; }

    /// <summary>
    /// When a task with a <see cref="Start"/> really ended or will end, whatever its duration and shifts.
    /// </summary>
    public PlantTime? End { get; init; }

    /// <summary>Pins it to the modes that use this resource.</summary>
    public string? Machine { get; init; }

    /// <summary>The mode in which the last plan began it. It counts while its modes and its pin allow it.</summary>
    internal PlantMode? BegunMode { get; init; }
}

/// <summary>One way to do a task. It is closed whenever any of its resources is.</summary>
/// <param name="Duration">The working time that it takes at full speed.</param>
/// <param name="Uses">The machines, crews, ovens and budgets that it needs, all together.</param>
/// <example><c>new PlantMode(TimeSpan.FromHours(2), "press", ("crew", 2))</c></example>
public sealed record PlantMode(PlantTime Duration, params ImmutableArray<PlantAmount> Uses);

/// <summary>An amount of a resource. A name alone converts to it, and so does a name with an amount.</summary>
/// <param name="Resource">The resource's name.</param>
/// <param name="Amount">How much. Only budgets and materials come in fractions.</param>
public readonly record struct PlantAmount(string Resource, decimal Amount)
{
    /// <summary>One unit of a resource.</summary>
    public static implicit operator PlantAmount(string resource) => new(resource, 1);

    /// <summary>An amount of a resource.</summary>
    public static implicit operator PlantAmount((string Resource, decimal Amount) use) => new(use.Resource, use.Amount);
}
