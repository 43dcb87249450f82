using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a time that stands alone, in JSON or on the command line, once the plant's clock is known.</summary>
internal static class TimeText
{
    public const string SomeDate = "a date and time such as 2027-03-31 08:00, which the clocks neither skip nor repeat";

    /// <summary>A duration or a date; null if it is neither, or is ambiguous.</summary>
    public static PlantTime? Parse(string text, TimeNotation times, DateOrder? order) =>
        LengthText.Seconds(text.Trim(), number => NumberText.Parse(number, DecimalMark.Point)) is { } seconds
            ? Math.Abs(seconds) < long.MaxValue / TimeSpan.TicksPerSecond
                ? (PlantTime?)TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond))
                : null
            : Moment(text, order, times.TimeZone, times.Origin.Offset) is { } moment ? (PlantTime?)moment : null;

    /// <param name="text">The date.</param>
    /// <param name="order">The order of its parts. Without one, it must be readable in one way only.</param>
    /// <param name="zone">The zone of a date without an offset.</param>
    /// <param name="otherwise">The offset of such a date, if there is no zone.</param>
    public static DateTimeOffset? Moment(string text, DateOrder? order, TimeZoneInfo? zone, TimeSpan otherwise)
    {
        var date = DateText.Parse(text.Trim());
        var orders = order is { } given ? [given] : Enum.GetValues<DateOrder>();
        if (orders.Select(any => date?.Resolve(any)).OfType<DateTime>().Distinct().ToList() is not [var wall])
        {
            return null;
        }

        var offset = date!.Offset ?? (zone is null ? otherwise : OffsetIn(zone, wall));
        return offset is null ? null : new(wall, offset.Value);
    }

    /// <summary>The offset at a reading of the clock; null if the clocks skip or repeat that.</summary>
    public static TimeSpan? OffsetIn(TimeZoneInfo zone, DateTime wall) =>
        zone.IsInvalidTime(wall) || zone.IsAmbiguousTime(wall) ? null : zone.GetUtcOffset(wall);
}
