namespace CpEngine.Models.Plants;

/// <summary>
/// Works out the common <see cref="Hours"/> of sets of resources, once for all the sets that have the same.
/// </summary>
internal sealed class HoursBook(PlantUnits units)
{
    const long Week = 7 * TimeSpan.TicksPerDay;

    /// <summary>Speeds are kept as whole numbers, so their decimal places multiply every duration.</summary>
    const int MaxSpeedDecimals = 4;

    /// <summary>
    /// Resources with the same shifts, breaks and speeds share a pattern, which goes by the first of them.
    /// </summary>
    readonly Dictionary<string, ResourceData> patterns = [];
    readonly Dictionary<ResourceData, ResourceData?> patternOf = [];
    readonly Dictionary<string, Hours> known = [];

    /// <param name="resources">The resources, all of which must be open.</param>
    /// <param name="hasSpeed">Whether their speeds count. The slowest sets the pace.</param>
    public Hours Of(IEnumerable<ResourceData> resources, bool hasSpeed = true)
    {
        var distinct = resources.Select(Pattern).OfType<ResourceData>().Distinct().OrderBy(r => r.Index).ToArray();
        if (distinct.Length == 0)
        {
            return Hours.Always;
        }

        hasSpeed &= Array.Exists(distinct, resource => resource.Speeds is not [(_, 1)]);
        var key = string.Join(hasSpeed ? ' ' : ',', distinct.Select(resource => resource.Index).Append(-1));
        return known.TryGetValue(key, out var hours) ? hours : known[key] = Combine(distinct, hasSpeed);
    }

    /// <summary>The open ticks of a week from Sunday midnight, in order and apart.</summary>
    static List<(long Start, long End)> WeekOf(IEnumerable<WeeklyShift> shifts)
    {
        List<(long Start, long End)> parts = [], joined = [];
        foreach (var (day, from, until) in shifts)
        {
            var start = ((int)day * TimeSpan.TicksPerDay) + from.Ticks;
            var end = start + until.Ticks - from.Ticks + (until > from ? 0 : TimeSpan.TicksPerDay);
            parts.AddRange((start, Math.Min(end, Week)), (0, end - Week));
        }

        foreach (var (start, end) in parts.Where(part => part.End > part.Start).Order())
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

    static List<(long Start, long End)> Common(
        List<(long Start, long End)> first, List<(long Start, long End)> second) =>
    [
        .. first.SelectMany(a => second.Select(b => (Start: Math.Max(a.Start, b.Start), End: Math.Min(a.End, b.End))))
            .Where(window => window.End > window.Start),
    ];

    /// <summary>A window as shifts, which last a day at most.</summary>
    static IEnumerable<WeeklyShift> Shifts((long Start, long End) window)
    {
        const long day = TimeSpan.TicksPerDay;
        for (var start = window.Start; start < window.End; start += day)
        {
            yield return new((DayOfWeek)(start / day), new(start % day), new(Math.Min(window.End, start + day) % day));
        }
    }

    static (StepFunction? Speed, long Full) Slowest(ResourceData[] resources)
    {
        var varying = resources.Where(resource => resource.Speeds.Exists(step => step.Value is not (0 or 1))).ToArray();
        var scale = DecimalScale.Integers;
        foreach (var resource in varying)
        {
            scale = resource.Speeds.Aggregate(scale, (finest, step) => finest.Including(step.Value));
            if (scale.Decimals > MaxSpeedDecimals || resource.Speeds.Exists(step => step.Value > 1000))
            {
                throw resource.Owner.Refuse($"has a speed above 1,000 or with over {MaxSpeedDecimals} decimal places");
            }
        }

        if (varying.Length == 0)
        {
            return (null, 1);
        }

        // A speed of 0 is a break of the calendar, so any value will do there.
        var speeds = Array.ConvertAll(varying, resource => StepFunction.Of(
            resource.Speeds.Select(step => (step.Time, scale.ToInteger(step.Value == 0 ? 1 : step.Value)))));
        var times = speeds.SelectMany(speed => speed.Steps).Select(step => step.Start).Distinct().Order();
        return (StepFunction.Of(times.Select(time => (time, speeds.Min(speed => speed[time])))), scale.ToInteger(1));
    }

    ResourceData? Pattern(ResourceData resource)
    {
        if (!patternOf.TryGetValue(resource, out var pattern))
        {
            var shifts = resource.Given.Shifts.OrEmpty();
            if (shifts.Any(shift => !Enum.IsDefined(shift.Day)))
            {
                throw resource.Owner.Refuse("has a shift on no day of the week");
            }

            if (shifts.Length > 0 || resource.Breaks.Count > 0 || resource.Speeds is not [(_, 1)])
            {
                var key = $"{string.Concat(WeekOf(shifts))}|{string.Concat(resource.Breaks)}|"
                    + $"{string.Concat(resource.Speeds)}";
                pattern = patterns.TryAdd(key, resource) ? resource : patterns[key];
            }

            patternOf[resource] = pattern;
        }

        return pattern;
    }

    Hours Combine(ResourceData[] resources, bool hasSpeed)
    {
        var all = resources.SelectMany(resource => resource.Breaks).Where(pause => pause.End > pause.Start).ToArray();
        var closesAt = all.Where(pause => pause.End == Limits.MaxTime).Min(pause => (long?)pause.Start);
        var breaks = Array.FindAll(all, pause => pause.End < Limits.MaxTime);
        var (speed, full) = hasSpeed ? Slowest(resources) : (null, 1);
        var weekly = Array.FindAll(resources, resource => !resource.Given.Shifts.IsDefaultOrEmpty);
        if (weekly.Length == 0)
        {
            return new Hours(breaks.Length == 0 ? null : WorkCalendar.FromBreaks(breaks), closesAt, speed, full);
        }

        var week = weekly.Select(resource => WeekOf(resource.Given.Shifts)).Aggregate(Common);
        try
        {
            var shifts = Weekly(week, weekly[0].Owner);
            return new Hours(shifts.Calendar!.WithBreaks(breaks), closesAt, speed, full)
            {
                LongestWindow = shifts.LongestWindow,
                Year = shifts.Year,
            };
        }
        catch (Exception error) when (error is (ArgumentException or OverflowException) and not InvalidProblemException)
        {
            throw weekly[0].Owner.Refuse($"has shifts that the clock cannot hold. {error.Message.TrimEnd('.')}");
        }
    }

    /// <summary>The hours of a week alone. They are kept, since following a zone's clock changes takes long.</summary>
    Hours Weekly(List<(long Start, long End)> week, Owner owner)
    {
        var key = $"week {string.Concat(week)}";
        if (!known.TryGetValue(key, out var hours))
        {
            var clock = units.EngineClock(owner);
            var shifts = WorkCalendar.Weekly(clock, week.SelectMany(Shifts));

            // A year holds every length that a change of the clocks can give to a shift.
            var year = clock.ToLength(TimeSpan.FromDays(7 * 54), Rounding.Up);
            var windows = new Hours(shifts, null, null, 1).Open(0, year).Select(open => open.End - open.Start);
            var longest = windows.DefaultIfEmpty().Max();
            known[key] = hours = new Hours(shifts, null, null, 1)
            {
                LongestWindow = longest == year ? Limits.MaxTime : longest,
                Year = year,
            };
        }

        return hours;
    }
}
