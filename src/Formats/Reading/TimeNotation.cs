using System.Globalization;

namespace CpEngine.Formats;

/// <summary>The ways in which a file can write times.</summary>
public enum TimeForm
{
    /// <summary>Plain numbers, such as 11.611.</summary>
    Number,

    /// <summary>Hours and minutes, such as 1:30.</summary>
    Duration,

    /// <summary>Dates and times, such as 2027-03-01 08:00. Lengths are written as durations.</summary>
    DateTime,
}

/// <summary>How a file wrote its times, so that results can be written in the same form.</summary>
/// <remarks>A problem's times are always numbers: here they count <see cref="Unit"/>s from <see cref="Origin"/>.</remarks>
public sealed record TimeNotation
{
    /// <summary>Plain numbers with a decimal point.</summary>
    public static TimeNotation Numbers { get; } = new();

    /// <summary>The form of the times.</summary>
    public TimeForm Form { get; init; }

    /// <summary>The mark that the file put before decimals. The methods here always write a point.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>What a time of 1 stands for, unless the form is <see cref="TimeForm.Number"/>.</summary>
    public TimeSpan Unit { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The moment of time 0, if the form is <see cref="TimeForm.DateTime"/>.</summary>
    public DateTimeOffset Origin { get; init; }

    /// <summary>The zone in which dates are written; null to keep the offset of <see cref="Origin"/>.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>The .NET format of a date and time.</summary>
    public string DatePattern { get; init; } = "yyyy-MM-dd HH:mm";

    /// <summary>
    /// Whether a moment between two minutes gets its seconds, which <see cref="DatePattern"/> must end without.
    /// </summary>
    internal bool ShowsSecondsAtNeed { get; init; }

    /// <summary>Writes a moment, such as the start of a task. One beyond the calendar is written as a length.</summary>
    public string FormatTime(decimal time) =>
        ToDateTime(time) is { } moment
            ? moment.ToString(PatternFor(moment), CultureInfo.InvariantCulture)
            : FormatLength(time);

    /// <summary>Writes a length of time, such as a duration or a total tardiness. Hours run on past 24.</summary>
    public string FormatLength(decimal length)
    {
        if (Form == TimeForm.Number)
        {
            return length.ToString("0.############################", CultureInfo.InvariantCulture);
        }

        var seconds = Math.Abs(length) * Unit.Ticks / TimeSpan.TicksPerSecond;
        var sign = length < 0 ? "-" : "";
        var (hours, minutes, rest) = (decimal.Floor(seconds / 3600), decimal.Floor(seconds % 3600 / 60), seconds % 60);
        return rest == 0 && Unit >= TimeSpan.FromMinutes(1)
            ? string.Create(CultureInfo.InvariantCulture, $"{sign}{hours:0}:{minutes:00}")
            : string.Create(CultureInfo.InvariantCulture, $"{sign}{hours:0}:{minutes:00}:{rest:00.#########}");
    }

    /// <summary>The moment that a time stands for; null if the file had no dates, or if it falls outside the years 1 to 9999.</summary>
    public DateTimeOffset? ToDateTime(decimal time)
    {
        if (Form != TimeForm.DateTime || Math.Abs(time) > DateTime.MaxValue.Ticks / Unit.Ticks)
        {
            return null;
        }

        var ticks = Origin.UtcTicks + (long)(time * Unit.Ticks);
        if (ticks < TimeSpan.TicksPerDay || ticks > DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay)
        {
            return null;
        }

        var moment = new DateTimeOffset(ticks, TimeSpan.Zero);
        return TimeZone is null ? moment.ToOffset(Origin.Offset) : TimeZoneInfo.ConvertTime(moment, TimeZone);
    }

    /// <summary>The clock of a plant with these times; null if they are no dates.</summary>
    internal TimeScale? ToScale() => Form == TimeForm.DateTime ? new TimeScale(Origin, Unit, TimeZone) : null;

    string PatternFor(DateTimeOffset moment) =>
        ShowsSecondsAtNeed && moment.Ticks % TimeSpan.TicksPerMinute != 0 ? $"{DatePattern}:ss.FFFFFFF" : DatePattern;
}
