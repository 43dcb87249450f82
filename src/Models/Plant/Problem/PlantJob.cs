using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>An order: some tasks, the last of which ends it.</summary>
/// <param name="Name">Its name, which no other job has.</param>
public sealed record PlantJob(string Name)
{
    /// <summary>
    /// Tasks that follow one another. Each gets the job's name before its own: step <c>cut</c> of job <c>A</c> is the
    /// task <c>A cut</c>. Tasks that name the job as their <see cref="PlantTask.Job"/> have no implied order.
    /// </summary>
    public ImmutableArray<PlantTask> Steps { get; init; } = [];

    /// <summary>The time before which none of its tasks starts.</summary>
    public PlantTime Release { get; init; }

    /// <summary>The time after which its end is late, and before which it is early.</summary>
    public PlantTime? Due { get; init; }

    /// <summary>The time by which it must end.</summary>
    public PlantTime? Deadline { get; init; }

    /// <summary>What a unit of its lateness, or of its completion time, costs.</summary>
    public decimal Weight { get; init; } = 1;

    /// <summary>What a unit of its earliness costs.</summary>
    public decimal EarlinessWeight { get; init; }

    /// <summary>Lets the job be left out, whole, at this cost. One with a pinned start is never left out.</summary>
    public decimal? RejectionCost { get; init; }
}
