using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>A resource that tasks share: how much of it there is over time, and how much each task takes.</summary>
/// <param name="Name">The resource's name.</param>
/// <param name="Capacity">The steps of its capacity in order of time. Each lasts until the next, and the last for ever.</param>
/// <param name="Demands">What each task takes while it runs, in the order of <see cref="Schedule.Tasks"/>.</param>
public sealed record ResourceProfile(string Name, ImmutableArray<ResourceLevel> Capacity, ImmutableArray<long> Demands)
{
    /// <summary>
    /// The steps of the amount in use, which allow for pauses that free the resource and for setups that need it. Empty
    /// where the load is just the sum of the running tasks' demands.
    /// </summary>
    public ImmutableArray<ResourceLevel> Load { get; init; } = [];
}
