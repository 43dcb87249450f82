using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>One input being read: its name, its options and its warnings so far. Every message gets its place from here.</summary>
internal sealed class Source(string name, ReadOptions options)
{
    /// <summary>The most tasks that a problem may have, and the most rows that a table may have.</summary>
    public const int MaxTasks = 10_000_000;

    public const int MaxMachines = 999_999;

    /// <summary>Longer text is cut short in messages.</summary>
    const int MaxQuoted = 40;

    const int MaxMessageLength = 2000;

    /// <summary>The least that a row takes, in bytes, by the time that its table has become a problem.</summary>
    const int RowBytes = 400;

    /// <summary>After this many warnings, the rest are counted.</summary>
    const int MaxWarnings = 100;

    public string Name => name;

    public ReadOptions Options => options;

    public List<string> Warnings { get; private init; } = [];

    /// <summary>The sheet being read, if the input is a workbook.</summary>
    public string? Sheet { get; private init; }

    /// <summary>What the headings of its table mean.</summary>
    public Vocabulary Words { get; init; } = Vocabulary.Jobs;

    /// <summary>The objective that the input's layout was published for, if that is not its model's default.</summary>
    public string? Objective { get; set; }

    public static string Quote(ReadOnlySpan<char> text) => text.Length <= MaxQuoted ? $"'{text}'" : $"'{text[..MaxQuoted]}...'";

    /// <summary>A cell as a spreadsheet calls it, by its row from 1 and its column from 0.</summary>
    public static string CellName(int line, int position) => $"cell {Letters(position)}{line}";

    /// <summary>A sheet or a file of this input, or this one under other headings. Its warnings join these.</summary>
    public Source Part(Vocabulary? words = null, string? sheet = null, string? file = null, ReadOptions? with = null) =>
        new(file ?? name, with ?? options) { Warnings = Warnings, Sheet = sheet ?? Sheet, Words = words ?? Words };

    public ProblemFormatException Error(string reason, int? line = null, string? cell = null) =>
        new(Describe(reason, line, cell), OneLine(reason), line);

    public ProblemFormatException TooLarge() =>
        Error($"The input is larger than the limit of {options.MaxBytes} bytes, which also holds after decompression.");

    /// <summary>Refuses a table that is too long, or cannot fit in memory, before time is spent on its rows.</summary>
    public void RequireRoomForRows(long count)
    {
        const int Small = 100_000;
        if (count > MaxTasks)
        {
            throw Error($"The table has {count} rows, which is more than the limit of {MaxTasks}.");
        }

        if (count > Small && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var room && count * RowBytes > room)
        {
            throw Error($"The table's {count} rows need more memory than the {room >> 20} MB at hand.");
        }
    }

    /// <summary>For an input that is one problem with no name.</summary>
    public void RefuseInstance()
    {
        if (options.Instance is { } wanted && wanted.Trim() != "1")
        {
            throw Error($"There is no instance {Quote(wanted)}: the file holds one problem. Leave --instance out.");
        }
    }

    /// <summary>For an input that has no table.</summary>
    public void RefuseColumns()
    {
        if (options.Columns.Count > 0)
        {
            throw Error("This is no table, so it has no headings. Leave --column out.");
        }
    }

    public void Warn(string reason, int? line = null, string? cell = null) => Warnings.Add(Describe(reason, line, cell));

    /// <summary>Creates a problem, and places its complaint about a job on the line that the job came from.</summary>
    public T Create<T>(Func<T> create, IReadOnlyList<int> lines)
    {
        try
        {
            return create();
        }
        catch (InvalidProblemException error)
        {
            throw Error(error.Message, error.Index is { } index && index < lines.Count ? lines[index] : null);
        }
    }

    public ProblemFile Finish(SchedulingProblem problem, TimeNotation times)
    {
        var warnings = Warnings.Count < 2 ? Warnings : [.. Warnings.Distinct()];
        if (warnings.Count > MaxWarnings)
        {
            var more = Describe($"{warnings.Count - MaxWarnings} more warnings follow these.", null, null);
            warnings = [.. warnings[..MaxWarnings], more];
        }

        return new ProblemFile(problem, times, [.. warnings]) { Objective = Objective };
    }

    static string Letters(int position) =>
        (position < 26 ? "" : Letters((position / 26) - 1)) + (char)('A' + (position % 26));

    string Describe(string reason, int? line, string? cell)
    {
        var sheet = Sheet is null ? "" : $", sheet {Quote(Sheet)}";
        var row = line is null ? "" : $", {(Sheet is null ? "line" : "row")} {line}";
        return OneLine($"{name}{sheet}{row}{(cell is null ? "" : ", " + cell)}: {reason}");
    }

    /// <summary>Messages quote the user's text, which must not break the line or steer a terminal.</summary>
    static string OneLine(string text) => string.Concat(
        text.Take(MaxMessageLength).Select(c => char.IsWhiteSpace(c) ? ' ' : char.IsControl(c) ? '?' : c));
}
