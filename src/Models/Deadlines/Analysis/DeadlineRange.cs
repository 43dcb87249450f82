using System.Globalization;

namespace CpEngine.Models;

/// <summary>A range of values for one deadline, in the user's units. It may be empty.</summary>
/// <param name="Low">Its lower end, or null if it has none.</param>
/// <param name="IncludesLow">Whether the lower end belongs to it.</param>
/// <param name="High">Its upper end, or null if it has none.</param>
/// <param name="IncludesHigh">Whether the upper end belongs to it.</param>
public readonly record struct DeadlineRange(decimal? Low, bool IncludesLow, decimal? High, bool IncludesHigh)
{
    /// <summary>Whether <paramref name="deadline"/> lies in the range.</summary>
    public bool Contains(decimal deadline) =>
        (Low is null || deadline > Low || (IncludesLow && deadline == Low))
        && (High is null || deadline < High || (IncludesHigh && deadline == High));

    /// <summary>Writes the range as in <c>[1.5, 2)</c>, to ten significant digits.</summary>
    public override string ToString() =>
        $"{(IncludesLow ? '[' : '(')}{Text(Low) ?? "-inf"}, {Text(High) ?? "inf"}{(IncludesHigh ? ']' : ')')}";

    internal DeadlineRange From(decimal low, bool included) =>
        Low is null || low > Low || (low == Low && !included) ? this with { Low = low, IncludesLow = included } : this;

    internal DeadlineRange UpTo(decimal high, bool included) =>
        High is null || high < High || (high == High && !included) ? this with { High = high, IncludesHigh = included } : this;

    static string? Text(decimal? value) => value?.ToString("G10", CultureInfo.InvariantCulture);
}
