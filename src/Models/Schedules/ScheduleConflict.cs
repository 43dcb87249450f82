using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>Why a problem has no schedule: some of its rules that cannot all hold.</summary>
public sealed class ScheduleConflict
{
    /// <summary>States the rules that conflict.</summary>
    public ScheduleConflict(ImmutableArray<string> rules, bool isMinimal) => (Rules, IsMinimal) = (rules, isMinimal);

    /// <summary>The rules in words, with the problem's own names.</summary>
    public ImmutableArray<string> Rules { get; }

    /// <summary>Whether it is proved that the rest could hold if any one were dropped.</summary>
    public bool IsMinimal { get; }

    /// <summary>The rules, one a line.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Rules);
}
