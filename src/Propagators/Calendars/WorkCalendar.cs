using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine;

/// <summary>When a resource works and when it has breaks. A calendar is immutable, and one that repeats has no horizon.</summary>
/// <remarks>A break or window (start, end) holds the times from its start up to but not including its end. They may overlap.</remarks>
/// <example><code>
/// var office = WorkCalendar.Repeating(period: 24, [(8, 12), (13, 17)]).WithBreaks([(48, 72)]);
/// </code></example>
public sealed class WorkCalendar : ICalendar
{
    /// <summary>The most breaks that are ever listed one by one, which bounds a calendar's memory.</summary>
    const int MaxListedBreaks = 1_000_000;

    /// <summary>Dates fall on the same days of the week every 28 years, so clock changes do too, until 2100 skips its leap day.</summary>
    const int WeeksInCycle = 1461;

    const int WeeksBeforeOrigin = 52;

    WorkCalendar(PeriodicSet closed)
    {
        (Forward, Backward) = (new Timeline(closed), new Timeline(closed.Mirror()));
        LongestWindow = Forward.Windows().DefaultIfEmpty().Max();
        ShortestBreak = Math.Min(Limits.MaxTime, new Timeline(Forward.Open).Windows().DefaultIfEmpty().Min());
    }

    /// <summary>The calendar with no breaks.</summary>
    public static WorkCalendar AlwaysOpen { get; } = new(new PeriodicSet([], 0, 1, 1));

    internal Timeline Forward { get; }

    internal Timeline Backward { get; }

    internal long LongestWindow { get; }

    /// <summary>No break is shorter.</summary>
    internal long ShortestBreak { get; }

    internal static Codec Codec => Codec.Of<WorkCalendar>(
        "calendar",
        (writer, calendar) =>
        {
            writer.Flag(calendar == AlwaysOpen);
            if (calendar != AlwaysOpen)
            {
                calendar.Forward.Closed.Write(writer);
            }
        },
        reader => reader.Flag() ? AlwaysOpen : new(PeriodicSet.Read(reader)));

    /// <summary>A calendar that is open except in the given breaks.</summary>
    /// <exception cref="ArgumentException">A break ends before it starts, or lies beyond <see cref="Limits.MaxTime"/>.</exception>
    public static WorkCalendar FromBreaks(IEnumerable<(long Start, long End)> breaks) => AlwaysOpen.WithBreaks(breaks);

    /// <summary>A calendar that is open only in the given windows, which repeat for ever in both directions.</summary>
    /// <param name="period">The time after which the pattern repeats, such as 168 for a week in hours.</param>
    /// <param name="windows">When work is possible. A window may run over the end of the period, as a night shift does.</param>
    /// <exception cref="ArgumentException">The period is not positive, or a window ends before it starts.</exception>
    public static WorkCalendar Repeating(long period, IEnumerable<(long Start, long End)> windows)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(period);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(period, Limits.MaxTime);
        return Repeating(0, period, Checked(windows));
    }

    /// <summary>A calendar that is open only during weekly shifts, by the clocks of the scale's zone.</summary>
    /// <remarks>It follows the zone's clock changes for 28 years, from a year before the origin. Beyond them, those years repeat.</remarks>
    /// <exception cref="ArgumentException">A shift begins or ends between two engine times.</exception>
    public static WorkCalendar Weekly(TimeScale scale, IEnumerable<WeeklyShift> shifts)
    {
        ArgumentNullException.ThrowIfNull(scale);
        WeeklyShift[] pattern = [.. shifts];
        var today = scale.ToDateTime(0).Date;
        var sunday = today.AddDays(-(int)today.DayOfWeek - (7 * WeeksBeforeOrigin));
        var weeks = scale.Zone.GetAdjustmentRules().Any(rule => rule.DateEnd >= sunday) ? WeeksInCycle : 1;
        var windows =
            from week in Enumerable.Range(0, weeks)
            from shift in pattern
            let day = sunday.AddDays((7 * week) + (int)shift.Day)
            let lastDay = shift.Until > shift.From ? day : day.AddDays(1)
            select (scale.WallClockToTime(day + shift.From.ToTimeSpan()), scale.WallClockToTime(lastDay + shift.Until.ToTimeSpan()));
        var period = scale.ToLength(TimeSpan.FromDays(7 * weeks));
        return Repeating(scale.WallClockToTime(sunday, Rounding.Down), period, Checked(windows));
    }

    /// <summary>This calendar with further breaks, such as holidays or maintenance.</summary>
    /// <exception cref="ArgumentException">A break ends before it starts, or lies over a million repeating breaks away.</exception>
    public WorkCalendar WithBreaks(IEnumerable<(long Start, long End)> breaks)
    {
        var (added, closed) = (Checked(breaks), Forward.Closed);
        if (added.Count == 0)
        {
            return this;
        }

        // A whole period without exceptions stays at each end, to be repeated.
        var from = Math.Min(closed.From, added[0].Start - closed.Period);
        var until = Math.Max(closed.Until, added[^1].End + closed.Period);
        added.AddRange(BreaksBetween(from, until).Take(MaxListedBreaks + 1));
        return added.Count <= MaxListedBreaks
            ? new WorkCalendar(new PeriodicSet(Join(added), from, until, closed.Period))
            : throw new ArgumentException($"The calendar would have to list more than {MaxListedBreaks} breaks.", nameof(breaks));
    }

    /// <summary>Whether work is possible from <paramref name="time"/> until one unit later.</summary>
    public bool IsOpenAt(long time) => WorkBetween(time, time + 1) == 1;

    /// <summary>The number of open units from <paramref name="start"/> up to <paramref name="end"/>; 0 if that is not later.</summary>
    public long WorkBetween(long start, long end) =>
        Math.Max(0, Forward.Open.CountBefore(Limits.Clamp(end)) - Forward.Open.CountBefore(Limits.Clamp(start)));

    /// <summary>The breaks from <paramref name="start"/> up to <paramref name="end"/>, in order and cut to that range.</summary>
    public IEnumerable<(long Start, long End)> BreaksBetween(long start, long end)
    {
        var until = Limits.Clamp(end);
        for (var time = Forward.Closed.Next(Limits.Clamp(start)); time < until;)
        {
            var reopens = Math.Min(Forward.Open.Next(time), until);
            yield return (time, reopens);
            time = Forward.Closed.Next(reopens);
        }
    }

    static WorkCalendar Repeating(long from, long period, List<(long Start, long End)> windows)
    {
        var folded = new List<(long Start, long End)>();
        foreach (var (start, end) in windows)
        {
            var offset = (((start - from) % period) + period) % period;
            var reach = offset + Math.Min(end - start, period);
            folded.Add((from + offset, from + Math.Min(reach, period)));
            folded.Add((from, from + Math.Max(reach - period, 0)));
        }

        return new WorkCalendar(new PeriodicSet(Join(folded), from, from + period, period).Complement());
    }

    static List<(long Start, long End)> Checked(IEnumerable<(long Start, long End)> ranges)
    {
        ArgumentNullException.ThrowIfNull(ranges);
        var list = ranges.ToList();
        foreach (var (start, end) in list)
        {
            if (end < start || start < -Limits.MaxTime || end > Limits.MaxTime)
            {
                throw new ArgumentException($"The range from {start} to {end} ends before it starts, or lies beyond ±{Limits.MaxTime}.");
            }
        }

        return Join(list);
    }

    /// <summary>Sorts ranges, drops empty ones, and joins those that touch.</summary>
    static List<(long Start, long End)> Join(List<(long Start, long End)> ranges)
    {
        var joined = new List<(long Start, long End)>();
        foreach (var (start, end) in ranges.Where(range => range.End > range.Start).Order())
        {
            if (joined.Count > 0 && start <= joined[^1].End)
            {
                joined[^1] = (joined[^1].Start, Math.Max(joined[^1].End, end));
            }
            else
            {
                joined.Add((start, end));
            }
        }

        return joined;
    }
}
