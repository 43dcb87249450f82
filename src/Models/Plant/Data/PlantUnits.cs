using static CpEngine.Models.PlantTime;

namespace CpEngine.Models.Plants;

/// <summary>Converts a plant's numbers, time spans and dates to engine time. It never rounds.</summary>
internal sealed class PlantUnits
{
    /// <summary>
    /// A time span that needs more decimal places of the clock's unit is taken for a recurring fraction.
    /// </summary>
    const int MaxDecimalsOfSpans = 6;

    readonly TimeScale? clock;

    /// <summary>
    /// Finds the coarsest scale that holds every time. Faults wait until the time is converted for its owner.
    /// </summary>
    public PlantUnits(TimeScale? clock, IEnumerable<PlantTime?> times)
    {
        this.clock = clock;
        var latest = 0m;
        foreach (var time in times)
        {
            if (time is { } given && ToNumber(given) is { } number)
            {
                (Scale, latest) = (number.Scale == 0 ? Scale : Scale.Including(number), Math.Max(latest, number));
            }
        }

        Latest = Scale.TryToInteger(latest, out var scaled) ? scaled : DecimalScale.MaxMagnitude;
    }

    public DecimalScale Scale { get; }

    /// <summary>The greatest time that the plant mentions, in engine units.</summary>
    public long Latest { get; }

    /// <summary>The clock whose unit is that of engine time.</summary>
    public TimeScale EngineClock(Owner owner)
    {
        var given = clock ?? throw owner.Refuse("has weekly shifts, so the plant needs a clock");
        var ticks = given.Unit.Ticks * Scale.Unit;
        return ticks == decimal.Truncate(ticks)
            ? new TimeScale(given.Origin, TimeSpan.FromTicks((long)ticks), given.Zone)
            : throw owner.Refuse(
                $"has weekly shifts, which cannot be kept beside times of {Scale.Decimals} decimal places");
    }

    /// <summary>
    /// A time in the problem's units; null if it needs a clock, or is no decimal number of the clock's units.
    /// </summary>
    public decimal? ToNumber(PlantTime time)
    {
        if (time.Kind == TimeKind.Number)
        {
            return time.Value;
        }

        if (clock is null)
        {
            return null;
        }

        var ticks = time.Kind switch
        {
            TimeKind.Length => time.Value,
            TimeKind.Utc => time.Value - clock.Origin.UtcTicks,
            _ => WallClockTicks(clock, (long)time.Value),
        };
        var number = decimal.Round(ticks / clock.Unit.Ticks, MaxDecimalsOfSpans);
        return number * clock.Unit.Ticks == ticks ? number : null;
    }

    /// <summary>A time in the problem's units.</summary>
    public decimal Number(PlantTime time, Owner owner, string field) => ToNumber(time) ?? throw owner.Refuse(
        clock is null
            ? $"has a {field} of {time}, so the plant needs a clock"
            : $"has a {field} of {time}, which the clock's unit of {clock.Unit} cannot hold. "
                + "Round it, or use a finer unit");

    public long Moment(PlantTime time, Owner owner, string field) =>
        Scale.TryToInteger(Number(time, owner, field), out var scaled)
            ? scaled
            : throw owner.Refuse($"has a {field} of {time}, which is not a number of up to 15 digits in the plant's "
                + $"unit of {ScheduleChecker.Number(Scale.Unit)}");

    public long? Moment(PlantTime? time, Owner owner, string field) =>
        time is { } given ? Moment(given, owner, field) : null;

    /// <summary>A length of time, which may be negative.</summary>
    public long Lag(PlantTime time, Owner owner, string field) => time.Kind is TimeKind.WallClock or TimeKind.Utc
        ? throw owner.Refuse($"has the date {time} as its {field}, which must be a length of time")
        : Moment(time, owner, field);

    public long Length(PlantTime time, Owner owner, string field) =>
        Lag(time, owner, field) is >= 0 and var length ? length : throw owner.Refuse($"has a negative {field}, {time}");

    /// <summary>Clocks change by whole seconds, so the fraction of a second can go round the conversion.</summary>
    static decimal WallClockTicks(TimeScale clock, long reading)
    {
        var seconds = new TimeScale(DateTimeOffset.UnixEpoch, TimeSpan.FromSeconds(1), clock.Zone);
        var fraction = reading % TimeSpan.TicksPerSecond;
        return ((decimal)seconds.WallClockToTime(new DateTime(reading - fraction)) * TimeSpan.TicksPerSecond) + fraction
            - (clock.Origin - DateTimeOffset.UnixEpoch).Ticks;
    }
}
