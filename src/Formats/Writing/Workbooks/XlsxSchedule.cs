using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>
/// Lays a schedule out as a workbook to hand out: the figures, the orders, the machines and their lists.
/// </summary>
internal sealed class XlsxSchedule(Schedule schedule, WriteOptions options)
{
    /// <summary>With more machines than this, a sheet for each is harder to use than the one list of all.</summary>
    const int MostMachineSheets = 40;

    /// <summary>Spreadsheets disagree on earlier dates.</summary>
    const int FirstYear = 1901;

    readonly ScheduleText text = new(schedule, options);
    readonly MachineLists machines = new(schedule);

    public static void Write(Schedule schedule, Stream stream, WriteOptions options) => WorkbookWriter.Write(
        new XlsxSchedule(schedule, options).Sheets().Where(sheet => sheet.Rows.Count > 0)
            .Select(sheet => sheet.WithoutEmptyColumns()),
        stream);

    IEnumerable<SheetContent> Sheets()
    {
        yield return Summary();
        yield return Orders();
        yield return Delays();
        yield return Use();
        yield return Moves();
        var leftOut = schedule.Tasks.Where(task => !task.IsScheduled).Select(task => ("", task));
        yield return List(
            "Operations", machines.SelectMany(list => list.Value.Select(task => (list.Key, task))).Concat(leftOut));
        var areFew = machines.Count <= MostMachineSheets;
        foreach (var (machine, tasks) in machines.Where(list => areFew && list.Key.Length > 0))
        {
            yield return List(machine, tasks.Select(task => (machine, task)));
        }
    }

    SheetContent Summary() => new("Summary", ["What", "Value"],
    [
        ["Problem", text.Title],
        ["Result", text.Outcome],
        .. text.Figures.Select(figure => new object?[]
            { figure.Name, figure.Remark.Length == 0 ? figure.Value : $"{figure.Value} ({figure.Remark})" }),
        .. (schedule.Conflict?.Rules ?? []).Select(rule => new object?[] { "Cannot all hold", rule }),
        .. schedule.LostQualifications.Select(loss => new object?[] { "Lost qualification", text.Describe(loss) }),
    ]);

    SheetContent Orders() => new("Orders", ["Order", "Start", "Finish", "Due", "Late by", "Status"],
    [
        .. from job in text.Orders
           let status = job.End is null ? "left out" : job.Due is null ? null : job.Tardiness > 0 ? "late" : "on time"
           select new object?[]
           {
               job.Name, Time(job.Start), Time(job.End), Time(job.Due),
               job.End is null || job.Due is null ? null : Length(job.Tardiness), status,
           },
    ]);

    SheetContent Delays() => new("Why late", ["Order", "Operation", "Time", "Spent on", "Of", "In words"],
    [
        .. options.Delays.Select(delay => new object?[]
        {
            delay.Job, delay.Task, Length(delay.Length), ScheduleText.NameOf(delay.Cause), delay.Subject, $"{delay}",
        }),
    ]);

    SheetContent Use()
    {
        var end = schedule.Tasks.Max(task => task.End) ?? 0;
        var closed = schedule.ClosedTimes.ToLookup(time => time.Resource, time => time.End - time.Start);
        return new("Machines", ["Machine", "Operations", "Open", "Working", "Setting up", "Idle", "Use"],
        [
            .. from list in machines
               where list.Key.Length > 0
               let open = end - closed[list.Key].Sum()
               let working = Covered(list.Value.SelectMany(MachineLists.WorkOf))
               let setups = Covered(list.Value.SelectMany(task => machines.SetupsOf(list.Key, task)))
               select new object?[]
               {
                   list.Key, (decimal)list.Value.Count, Length(open), Length(working), Length(setups),
                   Length(Math.Max(open - working - setups, 0)), open > 0 ? new Share(working / open) : null,
               },
        ]);
    }

    SheetContent Moves() => new("Moved", ["Operation", "Old start", "New start", "Old machine", "New machine"],
    [
        .. schedule.Moves.Select(move =>
            new object?[] { move.Name, Time(move.OldStart), Time(move.NewStart), move.OldMachine, move.NewMachine }),
    ]);

    SheetContent List(string name, IEnumerable<(string Machine, ScheduledTask Task)> entries) => new(
        name,
        ["Machine", "Operation", GroupHeading, "Product", "Setup from", "Start", "End", "Work", "With"],
        [
            .. from entry in entries
               let task = entry.Task
               let setups = machines.SetupsOf(entry.Machine, task)
               let others = string.Join(", ", task.Resources.Where(resource => resource != entry.Machine))
               select new object?[]
               {
                   entry.Machine.Length > 0 ? entry.Machine : null, task.Name, task.Group, task.Family,
                   setups.Length > 0 ? Time(setups[0].Start) : null, Time(task.Start), Time(task.End),
                   task.IsScheduled ? Length(Covered(MachineLists.WorkOf(task))) : null,
                   others.Length > 0 ? others : null,
               },
        ]);

    string GroupHeading =>
        text.GroupNoun is not "job" and var noun ? char.ToUpperInvariant(noun[0]) + noun[1..] : "Order";

    /// <summary>The time that ranges take together. The tasks of an oven's batch overlap, and count once.</summary>
    static decimal Covered(IEnumerable<TimeRange> ranges)
    {
        var (total, reached) = (0m, decimal.MinValue);
        foreach (var (start, end) in ranges.OrderBy(range => range.Start))
        {
            total += end > reached ? end - Math.Max(start, reached) : 0;
            reached = Math.Max(reached, end);
        }

        return total;
    }

    object? Time(decimal? time) =>
        time is not { } known ? null
        : options.Times.Form != TimeForm.DateTime ? Length(known)
        : options.Times.ToDateTime(known) is { Year: >= FirstYear } moment ? moment.DateTime
        : text.Time(known);

    object Length(decimal length) =>
        options.Times.Form == TimeForm.Number ? length
        : length >= 0 && length < long.MaxValue / options.Times.Unit.Ticks
            ? TimeSpan.FromTicks((long)(length * options.Times.Unit.Ticks))
        : text.Length(length);
}
