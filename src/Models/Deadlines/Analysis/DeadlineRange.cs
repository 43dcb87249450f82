using System.Globalization;

namespace CpEngine.Models;

/// <summary>A range of values for one deadline, in the user's units. It may be empty.</summary>
public readonly record struct DeadlineRange
{
    internal DeadlineRange(decimal? low, bool includesLow, decimal? high, bool includesHigh) =>
        (Low, IncludesLow, High, IncludesHigh) = (low, includesLow, high, includesHigh);

    /// <summary>Its lower end, or null if it has none.</summary>
    public decimal? Low { get; }

    /// <summary>Whether the lower end belongs to it.</summary>
    public bool IncludesLow { get; }

    /// <summary>Its upper end, or null if it has none.</summary>
    public decimal? High { get; }

    /// <summary>Whether the upper end belongs to it.</summary>
    public bool IncludesHigh { get; }

    /// <summary>Whether <paramref name="deadline"/> lies in the range.</summary>
    public bool Contains(decimal deadline) =>
        (Low is null || deadline > Low || (IncludesLow && deadline == Low))
        && (High is null || deadline < High || (IncludesHigh && deadline == High));

    /// <summary>Writes the range as in <c>[1.5, 2)</c>, to ten significant digits.</summary>
    public override string ToString() =>
        $"{(IncludesLow ? '[' : '(')}{Text(Low) ?? "-inf"}, {Text(High) ?? "inf"}{(IncludesHigh ? ']' : ')')}";

    internal DeadlineRange From(decimal low, bool included) =>
        Low is null || low > Low || (low == Low && !included) ? new(low, included, High, IncludesHigh) : this;

    internal DeadlineRange UpTo(decimal high, bool included) =>
        High is null || high < High || (high == High && !included) ? new(Low, IncludesLow, high, included) : this;

    static string? Text(decimal? value) => value?.ToString("G10", CultureInfo.InvariantCulture);
}
