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

    /// <summary>A line of a search log. It is for people, and its form may change.</summary>
    public override string ToString()
    {
        var standings = Objectives.Select(objective => string.Concat(
            objective.Name,
            objective.Value is { } value ? $" {ScheduleChecker.Number(value)}" : " unknown",
            objective.Bound is { } bound ? $", bound {ScheduleChecker.Number(bound)}" : "",
            objective.Gap is { } gap ? FormattableString.Invariant($", gap {100 * gap:0.0}%") : ""));
        return FormattableString.Invariant($"{Elapsed.TotalSeconds,8:0.000} s  {string.Join("  then ", standings)}");
    }
}
