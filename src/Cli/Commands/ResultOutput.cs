using System.CommandLine;
using CpEngine.Formats;
using CpEngine.Formats.Reading;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>Where a schedule goes: to standard output, and to any files.</summary>
internal sealed class ResultOutput
{
    /// <summary>The width of a chart that goes to a pipe or a file.</summary>
    const int DefaultWidth = 100;

    readonly Terminal terminal;
    readonly Option<bool> json = new("--json") { Description = "Print the result as JSON instead of a summary." };
    readonly Option<string[]> files = new("--output", "-o")
    {
        HelpName = "file",
        Description = "Also write a .json, .csv, .xlsx, .svg or .html file. May be repeated.",
    };

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public ResultOutput(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(files);
        command.Add(json);
    }

    /// <summary>Refuses, before any time is spent, a file that cannot be written or that is the problem itself.</summary>
    public void EnsureWritable(ParseResult arguments, string? problemPath)
    {
        foreach (var path in Paths(arguments))
        {
            try
            {
                ScheduleWriter.EnsureWritable(path);
            }
            catch (NotSupportedException error)
            {
                throw new UsageException(error.Message, error);
            }

            if (problemPath is { Length: > 0 } && IsSameFile(path, problemPath))
            {
                throw new UsageException($"--output would overwrite the problem, '{problemPath}'.");
            }

            if (Directory.Exists(problemPath) && PlantFolder.TableName(path) is not null
                && IsSameFile(path, Path.Join(problemPath, Path.GetFileName(path))))
            {
                throw new UsageException($"--output would put a table among the problem's own, in '{problemPath}'.");
            }
        }
    }

    /// <summary>Whether any of the options is given.</summary>
    public bool IsShaped(ParseResult arguments) => arguments.GetValue(json) || Paths(arguments).Length > 0;

    /// <summary>How often all of the tasks are written.</summary>
    public int Copies(ParseResult arguments) => Paths(arguments).Length + (arguments.GetValue(json) ? 1 : 0);

    /// <summary>Whether anything is written but JSON to standard output.</summary>
    public bool IsForPeople(ParseResult arguments) => !arguments.GetValue(json) || Paths(arguments).Length > 0;

    /// <summary>Writes everything that it can. A file that fails does not cost the user the others.</summary>
    /// <remarks>
    /// An <paramref name="earlier"/> plan is replaced only by a schedule, never by the news that there is none.
    /// </remarks>
    /// <returns>Whether no file failed.</returns>
    public bool Write(Schedule schedule, ParseResult arguments, WriteOptions options, string?[] earlier)
    {
        var isWritten = true;
        foreach (var path in Paths(arguments))
        {
            if (schedule.Tasks.IsEmpty && Array.Exists(earlier, plan => plan is not null && IsSameFile(path, plan)))
            {
                terminal.Note($"{path} is left as it was, since there is no schedule to replace it.");
                continue;
            }

            try
            {
                ScheduleWriter.WriteFile(schedule, path, options);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                terminal.Error($"{path} was not written: {error.Message}");
                isWritten = false;
            }
        }

        if (arguments.GetValue(json))
        {
            ScheduleWriter.Write(schedule, terminal.Output, ScheduleFormat.Json, options);
        }
        else
        {
            WriteSummary(schedule, options, isSaved: Paths(arguments).Length > 0);
        }

        return isWritten;
    }

    static bool IsSameFile(string first, string second) => AtomicFile.Resolve(first).Equals(
        AtomicFile.Resolve(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    string[] Paths(ParseResult arguments) => arguments.GetResult(files) is null ? [] : arguments.GetRequiredValue(files);

    void WriteSummary(Schedule schedule, WriteOptions options, bool isSaved)
    {
        var width = Math.Max((terminal.Width - 1) ?? DefaultWidth, WriteOptions.MinTextWidth);
        options = options with { TextWidth = width, UseColor = terminal.ShowsColour };
        ScheduleWriter.Write(schedule, terminal.Output, ScheduleFormat.Text, options);
        if (!isSaved && schedule.Tasks.Length > TextReport.MostRows)
        {
            terminal.Note("For every task's times, add --output plan.html, plan.xlsx, plan.csv or plan.json.");
        }
    }
}
