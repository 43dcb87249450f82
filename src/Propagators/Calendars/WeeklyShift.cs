namespace CpEngine;

/// <summary>Working hours that come round every week, by the clock on the wall.</summary>
/// <param name="Day">The day on which the shift begins.</param>
/// <param name="From">When it begins.</param>
/// <param name="Until">When it ends. A time that is not after <paramref name="From"/> is on the next day.</param>
public readonly record struct WeeklyShift(DayOfWeek Day, TimeOnly From, TimeOnly Until)
{
    /// <summary>The same hours on each day from Monday to Friday.</summary>
    public static IEnumerable<WeeklyShift> Weekdays(TimeOnly from, TimeOnly until) =>
        Enumerable.Range((int)DayOfWeek.Monday, 5).Select(day => new WeeklyShift((DayOfWeek)day, from, until));
}
