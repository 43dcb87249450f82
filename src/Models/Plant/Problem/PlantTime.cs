using System.Globalization;

namespace CpEngine.Models;

/// <summary>
/// A moment or a length of time in a <see cref="PlantProblem"/>: a number, a <see cref="TimeSpan"/> or a date.
/// </summary>
/// <remarks>
/// All but numbers need the problem's <see cref="PlantProblem.Clock"/>, whose units the numbers then count. A
/// <see cref="DateTime"/> is a reading of the clock on the wall in that clock's zone, whatever its kind.
/// </remarks>
public readonly record struct PlantTime
{
    PlantTime(TimeKind kind, decimal value) => (Kind, Value) = (kind, value);

    internal enum TimeKind
    {
        Number,
        Length,
        WallClock,
        Utc,
    }

    internal TimeKind Kind { get; }

    /// <summary>The number, or else ticks.</summary>
    internal decimal Value { get; }

    /// <summary>A number of the problem's units.</summary>
    public static implicit operator PlantTime(decimal units) => new(TimeKind.Number, units);

    /// <summary>A length of time, or the moment that long after time 0.</summary>
    public static implicit operator PlantTime(TimeSpan length) => new(TimeKind.Length, length.Ticks);

    /// <summary>The moment at which the clock on the wall shows this.</summary>
    public static implicit operator PlantTime(DateTime reading) => new(TimeKind.WallClock, reading.Ticks);

    /// <summary>A moment.</summary>
    public static implicit operator PlantTime(DateTimeOffset moment) => new(TimeKind.Utc, moment.UtcTicks);

    /// <summary>The time in the form in which it was given.</summary>
    public override string ToString() => Kind switch
    {
        TimeKind.Number => ScheduleChecker.Number(Value),
        TimeKind.Length => new TimeSpan((long)Value).ToString(),
        _ => new DateTime((long)Value).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
            + (Kind == TimeKind.Utc ? " UTC" : ""),
    };
}
