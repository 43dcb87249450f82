using System.Text;
using CpEngine.Formats.Charts;
using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>Writes a row for each task, in the problem's order. A problem with decimal commas gets them back, between semicolons.</summary>
internal static class CsvSchedule
{
    public static void Write(Schedule schedule, Stream stream, WriteOptions options)
    {
        var columns = TaskColumn.InUse(schedule, new ScheduleText(schedule, options));
        var usesComma = options.Times.DecimalMark == DecimalMark.Comma;
        var separator = usesComma ? ';' : ',';

        // Without a byte-order mark Excel misreads anything beyond ASCII; with one, some scripts misread the first heading.
        var needsMark =
            columns.Any(column => column.IsName && schedule.Tasks.Any(task => !IsAscii(column.Cell(task))));
        using var writer = new StreamWriter(stream, new UTF8Encoding(needsMark), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(separator, columns.Select(column => column.Heading)));
        foreach (var task in schedule.Tasks)
        {
            writer.WriteLine(string.Join(separator, columns.Select(column => Field(column, column.Cell(task) ?? ""))));
        }

        string Field(TaskColumn column, string cell) =>
            column.IsName ? Quoted(Disarmed(PlainText.Cell(cell)), ",;")
            : usesComma && options.Times.Form == TimeForm.Number ? cell.Replace('.', ',')
            : Quoted(cell, [separator]);
    }

    static bool IsAscii(string? name) => Ascii.IsValid(PlainText.Cell(name ?? ""));

    /// <summary>An apostrophe in front keeps a spreadsheet from running a name as a formula.</summary>
    static string Disarmed(string name) =>
        name.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + name : name;

    static string Quoted(string cell, ReadOnlySpan<char> separators) =>
        cell.AsSpan().ContainsAny(separators) || cell.AsSpan().ContainsAny("\"\r\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
}
