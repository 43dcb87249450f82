using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>One task of a <see cref="Schedule"/>. It occupies [start, end); times are exact, in the problem's units.</summary>
/// <param name="Name">The task's name.</param>
/// <param name="Start">When it starts, or null if it is left out.</param>
/// <param name="End">When it ends, or null if it is left out.</param>
public sealed record ScheduledTask(string Name, decimal? Start, decimal? End)
{
    readonly Extras extras = Extras.None;

    /// <summary>The machine that runs it, named as in the problem. A chart packs tasks without one into lanes.</summary>
    public string? Machine { get; init; }

    /// <summary>The job, category or family that it belongs to. A chart gives each group a colour.</summary>
    public string? Group { get; init; }

    /// <summary>The time before which it may not start.</summary>
    public decimal? Release { get => extras.Release; init => extras = extras with { Release = value }; }

    /// <summary>The time after which its end is late.</summary>
    public decimal? Due { get => extras.Due; init => extras = extras with { Due = value }; }

    /// <summary>The time by which it must end, if it runs.</summary>
    public decimal? Deadline { get => extras.Deadline; init => extras = extras with { Deadline = value }; }

    /// <summary>The length of the setup that its machine needs just before it.</summary>
    public decimal Setup { get => extras.Setup; init => extras = extras with { Setup = value }; }

    /// <summary>The position, from 0, of the mode in which it runs, if its model has modes.</summary>
    public int? Mode { get => extras.Mode; init => extras = extras with { Mode = value }; }

    /// <summary>
    /// The product family that decides its setups and batches, if its model tells that from its group.
    /// </summary>
    public string? Family { get => extras.Family; init => extras = extras with { Family = value }; }

    /// <summary>
    /// Every resource that its mode uses, <see cref="Machine"/> included. Empty if its model has no modes.
    /// </summary>
    public ImmutableArray<string> Resources
    {
        get => extras.Resources;
        init => extras = extras with { Resources = value };
    }

    /// <summary>
    /// The times at which it really works, if it pauses or holds its resources after its work is done. Empty if it
    /// works from its start to its end.
    /// </summary>
    public ImmutableArray<TimeRange> Stretches
    {
        get => extras.Stretches;
        init => extras = extras with { Stretches = value };
    }

    /// <summary>Whether it runs at all.</summary>
    public bool IsScheduled => Start is not null && End is not null;

    /// <summary>Whether it ends after its due time.</summary>
    public bool IsLate => End > Due;

    /// <summary>What the tasks of a plain shop do without. Keeping it apart halves a large schedule.</summary>
    sealed record Extras
    {
        public static readonly Extras None = new();

        public decimal? Release { get; init; }

        public decimal? Due { get; init; }

        public decimal? Deadline { get; init; }

        public decimal Setup { get; init; }

        public int? Mode { get; init; }

        public string? Family { get; init; }

        public ImmutableArray<string> Resources { get; init; } = [];

        public ImmutableArray<TimeRange> Stretches { get; init; } = [];
    }
}
