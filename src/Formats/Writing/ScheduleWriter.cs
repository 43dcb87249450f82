using System.Text;
using CpEngine.Formats.Charts;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats;

/// <summary>Writes schedules as data and as Gantt charts. In every format, users' names stay mere text.</summary>
/// <example><code>ScheduleWriter.WriteFile(schedule, "plan.html", new() { Title = "Week 12" });</code></example>
public static class ScheduleWriter
{
    /// <summary>
    /// Writes a file in the format of its extension: .json, .csv, .xlsx, .svg or .html. It is replaced whole, or not at
    /// all.
    /// </summary>
    /// <exception cref="NotSupportedException">The extension is none of those.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be written.</exception>
    public static void WriteFile(Schedule schedule, string path, WriteOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        var format = FormatOf(path);
        AtomicFile.Write(path, stream => Write(schedule, stream, format, options));
    }

    /// <summary>Finds out, before a long solve, whether <see cref="WriteFile"/> will accept a path. It changes nothing.</summary>
    /// <exception cref="NotSupportedException">The extension names no format.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void EnsureWritable(string path)
    {
        _ = FormatOf(path);
        AtomicFile.EnsureWritable(path);
    }

    /// <summary>Writes to a stream, and leaves it open.</summary>
    public static void Write(Schedule schedule, Stream stream, ScheduleFormat format, WriteOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new WriteOptions();
        Action<Schedule, Stream, WriteOptions> write = format switch
        {
            ScheduleFormat.Json => JsonSchedule.Write,
            ScheduleFormat.Csv => CsvSchedule.Write,
            ScheduleFormat.Svg => SvgChart.Write,
            ScheduleFormat.Html => HtmlChart.Write,
            ScheduleFormat.Xlsx => XlsxSchedule.Write,
            ScheduleFormat.Text => TextReport.Write,
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        write(schedule, stream, options);
    }

    /// <summary>Returns what <see cref="Write"/> would write.</summary>
    /// <remarks>A workbook, which is no text, comes in Base64.</remarks>
    public static string ToText(Schedule schedule, ScheduleFormat format = ScheduleFormat.Text, WriteOptions? options = null)
    {
        using var stream = new MemoryStream();
        Write(schedule, stream, format, options);
        return format == ScheduleFormat.Xlsx
            ? Convert.ToBase64String(stream.GetBuffer(), 0, (int)stream.Length)
            : Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length).TrimStart('\uFEFF');
    }

    static ScheduleFormat FormatOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => ScheduleFormat.Json,
            ".CSV" => ScheduleFormat.Csv,
            ".XLSX" => ScheduleFormat.Xlsx,
            ".SVG" => ScheduleFormat.Svg,
            ".HTML" or ".HTM" => ScheduleFormat.Html,
            _ => throw new NotSupportedException(
                $"'{path}' names no format: end it in .json, .csv, .xlsx, .svg or .html."),
        };
    }
}
