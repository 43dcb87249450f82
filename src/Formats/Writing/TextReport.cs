using System.Text;
using CpEngine.Formats.Charts;
using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>Writes a schedule for a terminal: the outcome and its figures, then a chart and a table where they are small enough.</summary>
internal static class TextReport
{
    /// <summary>A longer list would scroll the figures and the chart far out of sight.</summary>
    public const int MostRows = 30;

    public static void Write(Schedule schedule, Stream stream, WriteOptions options)
    {
        var text = new ScheduleText(schedule, options);
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(PlainText.Clean($"{text.Title} ({text.Outcome})"));
        foreach (var figure in text.Figures)
        {
            writer.WriteLine(PlainText.Clean(figure.ToString()));
        }

        if (schedule.Conflict is { } conflict)
        {
            var heading = conflict.IsMinimal
                ? "These cannot all hold, and without any one of them the rest can:"
                : "These cannot all hold (there was no time to shorten the list):";
            WriteList(writer, heading, [.. conflict.Rules]);
        }

        if (TerminalChart.Draw(schedule, options) is { Length: > 0 } chart)
        {
            writer.Write($"\n{chart}");
        }

        if (schedule.Tasks.Length is > 0 and <= MostRows)
        {
            WriteTable(writer, schedule, Array.FindAll(TaskColumn.InUse(schedule, text), IsShown));
        }

        WriteList(writer, "Variables:", [.. (options.Variables ?? []).Select(Describe)]);
        WriteList(writer, "Late:", [.. schedule.Jobs.IsEmpty ? [] : text.Late()]);
        WriteList(writer, "Moved:", [.. schedule.Moves.Select(text.Describe)]);
        WriteList(writer, "Lost qualifications:", [.. schedule.LostQualifications.Select(text.Describe)]);

        // A plant's table has to fit on a screen. Its jobs' dates are in the list of those that are late.
        bool IsShown(TaskColumn column) => column.Heading switch
        {
            "stretches" => false,
            "mode" => schedule.Machines.IsEmpty && schedule.Tasks.Any(task => task.Mode > 0),
            "job" or "duration" or "release" or "due" or "deadline" or "tardiness" => schedule.Jobs.IsEmpty,
            _ => true,
        };
    }

    static string Describe((string Name, long Value) variable) =>
        FormattableString.Invariant($"{variable.Name} = {variable.Value}");

    static void WriteList(TextWriter writer, string heading, List<string> items)
    {
        if (items.Count == 0)
        {
            return;
        }

        writer.WriteLine($"\n{heading}");
        foreach (var item in items.Take(MostRows))
        {
            writer.WriteLine($"  {PlainText.Clean(item)}");
        }

        if (items.Count > MostRows)
        {
            writer.WriteLine($"  … and {items.Count - MostRows} more, which the JSON lists");
        }
    }

    /// <summary>Tasks come in order of start, and those left out last.</summary>
    static void WriteTable(TextWriter writer, Schedule schedule, TaskColumn[] columns)
    {
        var rows = schedule.Tasks
            .OrderBy(task => task.Start ?? decimal.MaxValue)
            .Select(task => Array.ConvertAll(columns, column => PlainText.Clean(column.Cell(task) ?? "-")))
            .Prepend(Array.ConvertAll(columns, column => column.Heading))
            .ToList();
        var widths = columns.Select((_, index) => rows.Max(row => PlainText.Width(row[index]))).ToArray();
        writer.WriteLine();
        foreach (var row in rows)
        {
            writer.WriteLine(string.Join("  ", row.Select(Padded)).TrimEnd());
        }

        string Padded(string cell, int index)
        {
            var padding = new string(' ', widths[index] - PlainText.Width(cell));
            return columns[index].IsName ? cell + padding : padding + cell;
        }
    }
}
