using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>One task of a <see cref="Schedule"/>. It occupies [start, end); times are exact, in the problem's units.</summary>
/// <param name="Name">The task's name.</param>
/// <param name="Start">When it starts, or null if it is left out.</param>
/// <param name="End">When it ends, or null if it is left out.</param>
public sealed record ScheduledTask(string Name, decimal? Start, decimal? End)
{
    /// <summary>The machine that runs it, named as in the problem. A chart packs tasks without one into lanes.</summary>
    public string? Machine { get; init; }

    /// <summary>The job, category or family that it belongs to. A chart gives each group a colour.</summary>
    public string? Group { get; init; }

    /// <summary>The time before which it may not start.</summary>
    public decimal? Release { get; init; }

    /// <summary>The time after which its end is late.</summary>
    public decimal? Due { get; init; }

    /// <summary>The time by which it must end, if it runs.</summary>
    public decimal? Deadline { get; init; }

    /// <summary>The length of the setup that its machine needs just before it.</summary>
    public decimal Setup { get; init; }

    /// <summary>The position, from 0, of the mode in which it runs, if its model has modes.</summary>
    public int? Mode { get; init; }

    /// <summary>
    /// The product family that decides its setups and batches, if its model tells that from its group.
    /// </summary>
    public string? Family { get; init; }

    /// <summary>
    /// Every resource that its mode uses, <see cref="Machine"/> included. Empty if its model has no modes.
    /// </summary>
    public ImmutableArray<string> Resources { get; init; } = [];

    /// <summary>
    /// The times at which it really works, if it pauses or holds its resources after its work is done. Empty if it
    /// works from its start to its end.
    /// </summary>
    public ImmutableArray<TimeRange> Stretches { get; init; } = [];

    /// <summary>Whether it runs at all.</summary>
    public bool IsScheduled => Start is not null && End is not null;

    /// <summary>Whether it ends after its due time.</summary>
    public bool IsLate => End > Due;
}
