using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>News from a running search: a better schedule or a better bound.</summary>
/// <param name="Elapsed">The time since the search began.</param>
/// <param name="Objectives">The best values and the bounds so far, in priority order and in the problem's units.</param>
public sealed record ScheduleProgress(TimeSpan Elapsed, ImmutableArray<ObjectiveValue> Objectives);
