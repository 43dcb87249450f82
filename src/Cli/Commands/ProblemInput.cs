using System.CommandLine;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>A command's problem file, and the options that say how to read it.</summary>
internal sealed class ProblemInput
{
    const string StandardInput = "-";

    readonly Terminal terminal;
    readonly Argument<string> file = new("problem")
    {
        Description = "The problem's file, a plant's folder, or - for standard input.",
    };

    readonly Option<string[]> columns = new("--column")
    {
        HelpName = "name=heading",
        Description = "Which column has an unusual heading, such as due=Wunschtermin. May be repeated.",
    };

    readonly TextOption dateOrder = new("--date-order", "dmy|mdy|ymd", "How to read a date such as 03/04/2027.");
    readonly TextOption decimalMark = new("--decimal-mark", "point|comma", "How to read a number such as 1,234.");
    readonly TextOption timeUnit = new("--time-unit", "unit", "Of plain numbers beside dates: seconds, minutes, hours or days.");
    readonly TextOption origin = new("--origin", "date", "When the plan starts. By default the earliest release date.");
    readonly TextOption timeZone = new("--time-zone", "zone", "The zone of dates without an offset, such as Europe/Paris.");
    readonly TextOption sheet = new("--sheet", "name", "The sheet of a workbook.");
    readonly TextOption instance = new("--instance", "name", "The problem in a file of several, by name or number.");
    readonly TextOption encoding = new("--encoding", "name", "The code page of a text file, such as windows-1251.");

    /// <summary>Adds the file's argument and its options to <paramref name="command"/>.</summary>
    public ProblemInput(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(file);
        command.Add(columns);
        foreach (var option in new[] { dateOrder, decimalMark, timeUnit, origin, timeZone, sheet, instance, encoding })
        {
            command.Add(option);
        }
    }

    /// <summary>The command's options for replanning, if it has them.</summary>
    public ReplanOptions? Replanning { get; init; }

    /// <summary>Opens a file that the user named, and says plainly why not.</summary>
    public static Stream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new UsageException($"There is no file '{path}'.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new UsageException(Directory.Exists(path) ? $"'{path}' is a folder, not a file." : $"'{path}' may not be read.", error);
        }
    }

    /// <summary>The file's path, or null for standard input.</summary>
    public string? PathOf(ParseResult arguments) => arguments.GetRequiredValue(file) is not StandardInput and var path ? path : null;

    /// <summary>What to call the problem in a heading.</summary>
    public string TitleOf(ParseResult arguments) =>
        PathOf(arguments) is { } path ? Path.GetFileName(Path.TrimEndingDirectorySeparator(path)) : "standard input";

    public DateOrder? DateOrderOf(ParseResult arguments) =>
        (DateOrder?)dateOrder.Choice(arguments, "dmy", "mdy", "ymd");

    /// <summary>Reads the problem, and shows the reader's warnings.</summary>
    public ProblemFile Read(ParseResult arguments, ProblemKind? model) => Warn(Reader(arguments, model)());

    /// <summary>As the other overload, but null if the reading is stopped.</summary>
    public ProblemFile? Read(ParseResult arguments, ProblemKind? model, Preparation preparation) =>
        preparation.Run(Reader(arguments, model)) is { } read ? Warn(read) : null;

    Func<ProblemFile> Reader(ParseResult arguments, ProblemKind? model)
    {
        var (options, path) = (Options(arguments, model), PathOf(arguments));
        return () =>
        {
            if (Directory.Exists(path))
            {
                return ProblemReader.ReadFolder(path, options);
            }

            using var opened = path is null ? null : Open(path);
            return ProblemReader.Read(opened ?? terminal.Input, path ?? "standard input", options);
        };
    }

    ProblemFile Warn(ProblemFile read)
    {
        foreach (var warning in read.Warnings)
        {
            terminal.Warn(warning);
        }

        return read;
    }

    Dictionary<string, string> ColumnsOf(ParseResult arguments)
    {
        var headings = new Dictionary<string, string>();
        foreach (var given in arguments.GetResult(columns) is null ? [] : arguments.GetRequiredValue(columns))
        {
            if (given.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] heading])
            {
                throw new UsageException($"--column takes NAME=HEADING, such as due=Wunschtermin, not '{given}'.");
            }

            if (!headings.TryAdd(name, heading))
            {
                throw new UsageException($"--column is given twice for '{name}'.");
            }
        }

        return headings;
    }

    ReadOptions Options(ParseResult arguments, ProblemKind? model) => new()
    {
        Model = model,
        Columns = ColumnsOf(arguments),
        DateOrder = DateOrderOf(arguments),
        DecimalMark = (DecimalMark?)decimalMark.Choice(arguments, "point", "comma"),
        TimeUnit = timeUnit.Choice(arguments, "seconds", "minutes", "hours", "days") switch
        {
            null => null,
            0 => TimeSpan.FromSeconds(1),
            1 => TimeSpan.FromMinutes(1),
            2 => TimeSpan.FromHours(1),
            _ => TimeSpan.FromDays(1),
        },
        Origin = origin.Text(arguments),
        TimeZone = timeZone.Text(arguments) is not { } zone ? null
            : TimeZoneInfo.TryFindSystemTimeZoneById(zone, out var found) ? found
            : throw timeZone.Expected(zone, "the name of a zone, such as Europe/Paris"),
        Replanning = Replanning?.Times(arguments),
        Sheet = sheet.Text(arguments),
        Instance = instance.Text(arguments),
        Encoding = encoding.Text(arguments) is not { } name ? null
            : ReadOptions.FindEncoding(name) ?? throw encoding.Expected(name, "the name of a code page, such as windows-1251"),
    };
}
