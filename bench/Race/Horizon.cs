namespace CpEngine.Race;

/// <summary>CP-SAT needs an end of time, which CpEngine's models do not have.</summary>
/// <param name="Start">No interval starts earlier.</param>
/// <param name="End">No interval without a deadline ends later.</param>
/// <param name="Last">Nor does any other end after this.</param>
/// <param name="Known">A solution that must fit, if there is one.</param>
internal sealed record Horizon(long Start, long End, long Last, Solution? Known)
{
    /// <summary>
    /// The last date, and then every task, setup and lag one after another, in the open time of the slowest calendar.
    /// That holds a best schedule of each ready-made model, though not of any model whatever.
    /// </summary>
    public static Horizon Of(ModelSnapshot model, Solution? known)
    {
        var structure = model.ReadStructure(new());
        var options = structure.Choices.SelectMany(choice => choice.Options).ToHashSet();
        var constraints = model.Constraints.Select(added => added.Constraint).ToList();
        var work = model.Intervals.Where(task => !options.Contains(task)).Sum(Length)
            + structure.Choices.Where(choice => choice.Task.Length.Info is { HasOpenEnd: true })
                .Sum(choice => choice.Options.Select(Length).DefaultIfEmpty().Max())
            + constraints.OfType<NoOverlapWithSetups>().Sum(one => one.Intervals.Count * one.Setups.LongestWithFirst)
            + constraints.OfType<Comparison>().Sum(Lag);
        var lastDate = model.Intervals.Select(task => task.Start.LowerBound)
            .Concat(constraints.OfType<Cumulative>().SelectMany(one => one.Capacity.Profile.Steps).Select(s => s.Start))
            .Concat(constraints.OfType<MinimumUsage>().Select(usage => usage.To))
            .Append(0)
            .Max();
        var end = structure.Calendars.Select(fact => (WorkCalendar)fact.Calendar).Distinct()
            .Select(calendar => calendar.Forward.Open.Nth(calendar.Forward.Open.CountBefore(lastDate) + work))
            .Where(time => time <= Limits.MaxTime)
            .Concat(model.Intervals.Where(task => known?.IsPresent(task) == true).Select(task => known![task.End]))
            .Append(lastDate + work)
            .Max();
        var deadlines = model.Intervals.Select(task => task.End).Where(time => time.Info is not { HasOpenEnd: true });
        var longest = model.Intervals.Select(task => task.Length.LowerBound).DefaultIfEmpty().Max();
        return new(
            model.Intervals.Select(task => task.Start.LowerBound).Append(0).Min(),
            end,
            deadlines.Select(time => time.UpperBound).Append(end + longest).Max(),
            known);

        static long Length(IntervalVar task) =>
            task.Length.Info is { HasOpenEnd: true } ? task.Length.LowerBound : task.Length.UpperBound;

        // What a precedence from the end of a task asks for beyond that end.
        static long Lag(Comparison link) =>
            link is { Relation: Relation.AtMost, Left: IntVar { Info.Interval: { } task } from, Right: IntVar to }
            && from.Info == task.End.Info && to.Info is not null
                ? Math.Max(0, from.Offset - task.End.Offset - to.Offset)
                : 0;
    }

    /// <summary>The largest value that CP-SAT may give a variable. One that is no time may be a sum of times.</summary>
    public long MaxOf(VariableInfo variable, int intervalCount)
    {
        var most = variable.Role == VariableRole.Integer ? Last * Math.Max(1, intervalCount)
            : variable.Role == VariableRole.Length ? Last - Start
            : End;
        return variable.HasOpenEnd
            ? Math.Clamp(Math.Max(most, Known?.ValueOf(variable) ?? most), variable.Min, variable.Max)
            : variable.Max;
    }
}
