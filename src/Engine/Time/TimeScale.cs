using System.Globalization;

namespace CpEngine;

/// <summary>Converts between engine time, which counts whole units from an origin, and moments, lengths of time and decimals.</summary>
/// <remarks>
/// Engine time is the time that really passes. Where clocks change for daylight saving, a day has 23 or 25 hours of it.
/// Nothing is rounded unless the call asks for that.
/// </remarks>
/// <example><code>
/// var scale = new TimeScale(monday, TimeSpan.FromMinutes(15), TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"));
/// var bake = model.NewInterval("bake", length: scale.ToLength(TimeSpan.FromHours(1.5)), release: scale.ToTime(delivery, Rounding.Up));
/// DateTimeOffset start = scale.ToDateTime(best[bake.Start]);
/// </code></example>
public sealed class TimeScale
{
    /// <summary>Creates a scale.</summary>
    /// <param name="origin">The moment of engine time 0.</param>
    /// <param name="unit">How long one unit of engine time lasts.</param>
    /// <param name="zone">The zone of wall-clock times and of results. Without one, the origin's offset holds for ever.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="unit"/> is not positive.</exception>
    public TimeScale(DateTimeOffset origin, TimeSpan unit, TimeZoneInfo? zone = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(unit, TimeSpan.Zero);
        (Origin, Unit) = (origin, unit);
        Zone = zone
            ?? TimeZoneInfo.CreateCustomTimeZone(origin.ToString("'UTC'zzz", CultureInfo.InvariantCulture), origin.Offset, null, null);
    }

    /// <summary>The moment of engine time 0.</summary>
    public DateTimeOffset Origin { get; }

    /// <summary>How long one unit of engine time lasts.</summary>
    public TimeSpan Unit { get; }

    /// <summary>The zone of wall-clock times and of results.</summary>
    public TimeZoneInfo Zone { get; }

    /// <summary>Converts a moment to engine time.</summary>
    /// <exception cref="ArgumentException">It falls between two engine times, and no rounding was asked for.</exception>
    /// <exception cref="OverflowException">The result would exceed 10^15.</exception>
    public long ToTime(DateTimeOffset moment, Rounding rounding = Rounding.Exact) => ToUnits((moment - Origin).Ticks, rounding);

    /// <summary>Converts a reading of the clock in <see cref="Zone"/> to engine time. The reading's own kind is ignored.</summary>
    /// <remarks>
    /// The result is the first moment at which the clock shows that reading or a later one: a reading that is repeated in autumn
    /// means its first occurrence, and one that is skipped in spring means the moment of the jump. So order is always kept.
    /// </remarks>
    /// <exception cref="ArgumentException">It falls between two engine times, and no rounding was asked for.</exception>
    /// <exception cref="OverflowException">The result would exceed 10^15.</exception>
    public long WallClockToTime(DateTime reading, Rounding rounding = Rounding.Exact) =>
        ToUnits(FirstUtcTicksAt(reading.Ticks) - Origin.UtcTicks, rounding);

    /// <summary>Converts a length of time to engine units.</summary>
    /// <exception cref="ArgumentException">It is not a whole number of units, and no rounding was asked for.</exception>
    /// <exception cref="OverflowException">The result would exceed 10^15.</exception>
    public long ToLength(TimeSpan length, Rounding rounding = Rounding.Exact) => ToUnits(length.Ticks, rounding);

    /// <summary>Converts a decimal number of some unit, such as 1.25 hours, to engine units.</summary>
    /// <exception cref="ArgumentException">It is not a whole number of engine units, and no rounding was asked for.</exception>
    /// <exception cref="OverflowException">The result would exceed 10^15.</exception>
    public long FromDecimal(decimal amount, TimeSpan unit, Rounding rounding = Rounding.Exact)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(unit, TimeSpan.Zero);
        return ToUnits(amount * unit.Ticks, rounding);
    }

    /// <summary>Converts engine time to a moment, with the offset that <see cref="Zone"/> has then.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The moment is outside the years 1 to 9999.</exception>
    public DateTimeOffset ToDateTime(long time)
    {
        var ticks = Origin.UtcTicks + ((Int128)time * Unit.Ticks);
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? TimeZoneInfo.ConvertTime(new DateTimeOffset((long)ticks, TimeSpan.Zero), Zone)
            : throw new ArgumentOutOfRangeException(nameof(time), time, "The time falls outside the years 1 to 9999.");
    }

    /// <summary>Converts engine units to a length of time.</summary>
    /// <exception cref="OverflowException">A <see cref="TimeSpan"/> cannot hold it.</exception>
    public TimeSpan ToTimeSpan(long length) => TimeSpan.FromTicks(checked(length * Unit.Ticks));

    /// <summary>Converts engine units to a decimal number of some unit, such as hours, to the 28 digits that a decimal holds.</summary>
    public decimal ToDecimal(long length, TimeSpan unit)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(unit, TimeSpan.Zero);
        return (decimal)length * Unit.Ticks / unit.Ticks;
    }

    long ToUnits(decimal ticks, Rounding rounding)
    {
        var rest = ticks % Unit.Ticks;
        var units = ((ticks - rest) / Unit.Ticks) + rounding switch
        {
            _ when rest == 0 => 0,
            Rounding.Down => rest < 0 ? -1 : 0,
            Rounding.Up => rest > 0 ? 1 : 0,
            _ => throw new ArgumentException($"The value is not a whole number of units of {Unit}. Use a finer unit, or pass a rounding."),
        };
        return Math.Abs(units) <= DecimalScale.MaxMagnitude
            ? (long)units
            : throw new OverflowException($"The value is more than 10^15 units of {Unit}. Use a coarser unit.");
    }

    /// <summary>Works from UTC alone, where every moment has one offset. No zone changes its clocks twice within two days.</summary>
    long FirstUtcTicksAt(long reading)
    {
        var (before, after) = (OffsetAt(reading - TimeSpan.TicksPerDay), OffsetAt(reading + TimeSpan.TicksPerDay));
        if (OffsetAt(reading - before) == before)
        {
            return reading - before;
        }

        if (OffsetAt(reading - after) == after)
        {
            return reading - after;
        }

        var (early, late) = (reading - after, reading - before);
        while (late - early > 1)
        {
            var middle = early + ((late - early) / 2);
            (early, late) = OffsetAt(middle) == before ? (middle, late) : (early, middle);
        }

        return late;
    }

    long OffsetAt(long utcTicks) =>
        Zone.GetUtcOffset(new DateTime(Math.Clamp(utcTicks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc)).Ticks;
}
