namespace CpEngine.Models.Plants;

/// <summary>
/// When some resources are all open, and how fast work goes then. Times are in engine units, from 0 on.
/// </summary>
/// <param name="calendar">The open times, or null if it never closes before <paramref name="closesAt"/>.</param>
/// <param name="closesAt">When it closes for good, or null.</param>
/// <param name="speed">The work done in a unit of open time; null if that is always full speed.</param>
/// <param name="fullSpeed">The value of <paramref name="speed"/> that stands for 1.</param>
internal sealed class Hours(WorkCalendar? calendar, long? closesAt, StepFunction? speed, long fullSpeed)
{
    public static Hours Always { get; } = new(null, null, null, 1);

    public WorkCalendar? Calendar => calendar;

    public long? ClosesAt => closesAt;

    public StepFunction? Speed => speed;

    public long FullSpeed => fullSpeed;

    /// <summary>No unbroken open time is longer.</summary>
    public long LongestWindow { get; init; } = Limits.MaxTime;

    /// <summary>The length of a good year, if the calendar repeats weekly.</summary>
    public long? Year { get; init; }

    public bool IsOpenAt(long time) => !(time >= closesAt) && calendar?.IsOpenAt(time) != false;

    /// <summary>The number of open units in a range.</summary>
    public long OpenTime(long start, long end)
    {
        end = Math.Min(end, closesAt ?? end);
        return calendar?.WorkBetween(start, end) ?? Math.Max(0, end - start);
    }

    /// <summary>The open stretches of a range, in order.</summary>
    public IEnumerable<(long Start, long End)> Open(long start, long end)
    {
        end = Math.Min(end, closesAt ?? end);
        foreach (var (from, to) in calendar?.BreaksBetween(start, end) ?? [])
        {
            if (from > start)
            {
                yield return (start, from);
            }

            start = to;
        }

        if (start < end)
        {
            yield return (start, end);
        }
    }

    /// <summary>The closed stretches of a range, in order.</summary>
    public IEnumerable<(long Start, long End)> Closed(long start, long end)
    {
        foreach (var (from, to) in Open(start, end).Append((end, end)))
        {
            if (from > start)
            {
                yield return (start, from);
            }

            start = to;
        }
    }

    /// <summary>
    /// The first time by which work that starts at a time is done, pausing where it must; null if never.
    /// </summary>
    public long? Finish(long start, long duration)
    {
        if (speed is null && calendar is null)
        {
            return duration > 0 && start + duration > closesAt ? null : start + duration;
        }

        var (needed, tooShort, enough) = ((Int128)duration * fullSpeed, -1L, duration);
        for (; Work(start, start + enough) < needed; (tooShort, enough) = (enough, 2 * enough))
        {
            if (enough > Limits.MaxTime)
            {
                return null;
            }
        }

        if (speed is null && enough == duration)
        {
            return start + duration;
        }

        while (enough - tooShort > 1)
        {
            var middle = tooShort + ((enough - tooShort) / 2);
            (tooShort, enough) = Work(start, start + middle) < needed ? (middle, enough) : (tooShort, middle);
        }

        return start + enough;
    }

    /// <summary>
    /// The latest start that leaves a duration of open time before an end; before 0 if there is none.
    /// </summary>
    public long LatestStart(long end, long duration)
    {
        var (enough, tooLate) = (-1L, end - duration + 1);
        while (this != Always && tooLate - enough > 1)
        {
            var middle = enough + ((tooLate - enough) / 2);
            (enough, tooLate) = OpenTime(middle, end) >= duration ? (middle, tooLate) : (enough, middle);
        }

        return tooLate - 1;
    }

    Int128 Work(long start, long end)
    {
        if (speed is null)
        {
            return OpenTime(start, end);
        }

        Int128 work = 0;
        var steps = speed.Steps;
        for (var i = Steps.At(steps, step => step.Start, start); i < steps.Count && steps[i].Start < end; i++)
        {
            var until = i + 1 < steps.Count ? Math.Min(end, steps[i + 1].Start) : end;
            work += until > start ? (Int128)steps[i].Value * OpenTime(Math.Max(start, steps[i].Start), until) : 0;
        }

        return work;
    }
}
