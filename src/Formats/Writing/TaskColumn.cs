using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>A column of a table of tasks. A cell is null where the column does not apply; a name is the user's own text.</summary>
internal sealed record TaskColumn(string Heading, Func<ScheduledTask, string?> Cell, bool IsName = false)
{
    public static TaskColumn[] All(ScheduleText text)
    {
        string? Time(decimal? time) => time is { } known ? text.Time(known) : null;
        string? Length(decimal? length) => length is { } known ? text.Length(known) : null;

        static string? Others(ScheduledTask task) =>
            string.Join(" + ", task.Resources.Where(name => name != task.Machine)) is [_, ..] names ? names : null;

        return
        [
            new("task", task => task.Name, IsName: true),
            new(text.GroupNoun, task => task.Group, IsName: true),
            new("machine", task => task.Machine, IsName: true),
            new("family", task => task.Family, IsName: true),
            new("with", task => Others(task), IsName: true),
            new("mode", task => task.Mode is { } mode ? ScheduleText.Number(mode) : null),
            new("start", task => Time(task.Start)),
            new("end", task => Time(task.End)),
            new("duration", task => Length(task.End - task.Start)),
            new("work", task =>
                task.Stretches.IsEmpty ? null : Length(task.Stretches.Sum(stretch => stretch.End - stretch.Start))),
            new("stretches", task => task.Stretches.IsEmpty ? null : text.Describe(task.Stretches)),
            new("setup", task => task.Setup > 0 ? Length(task.Setup) : null),
            new("release", task => Time(task.Release)),
            new("due", task => Time(task.Due)),
            new("deadline", task => Time(task.Deadline)),
            new("tardiness", task => task.IsLate ? text.Lateness(task) : null),
        ];
    }

    /// <summary>The name, start and end, and every other column that some task fills.</summary>
    public static TaskColumn[] InUse(Schedule schedule, ScheduleText text) =>
    [
        .. All(text).Where(column =>
            column.Heading is "task" or "start" or "end" || schedule.Tasks.Any(task => column.Cell(task) is not null)),
    ];
}
