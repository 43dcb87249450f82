using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>Why a problem has no schedule: some of its rules that cannot all hold.</summary>
/// <param name="Rules">The rules in words, with the problem's own names.</param>
/// <param name="IsMinimal">Whether it is proved that the rest could hold if any one were dropped.</param>
public sealed record ScheduleConflict(ImmutableArray<string> Rules, bool IsMinimal);
