using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>News from a running search: a better schedule or a better bound.</summary>
public sealed class ScheduleProgress
{
    internal ScheduleProgress(TimeSpan elapsed, ImmutableArray<ObjectiveValue> objectives) => (Elapsed, Objectives) = (elapsed, objectives);

    /// <summary>The time since the search began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The best values and the bounds so far, in priority order and in the problem's units.</summary>
    public ImmutableArray<ObjectiveValue> Objectives { get; }
}
