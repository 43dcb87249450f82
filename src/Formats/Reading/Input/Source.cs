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

    public string Name => name;

    public ReadOptions Options => options;

    public List<string> Warnings { get; } = [];

    /// <summary>The sheet being read, if the input is a workbook.</summary>
    public string? Sheet { get; set; }

    public static string Quote(ReadOnlySpan<char> text) => text.Length <= MaxQuoted ? $"'{text}'" : $"'{text[..MaxQuoted]}...'";

    public ProblemFormatException Error(string reason, int? line = null, string? cell = null) =>
        new(Describe(reason, line, cell), OneLine(reason), line);

    public ProblemFormatException TooLarge() =>
        Error($"The input is larger than the limit of {options.MaxBytes} bytes, which also holds after decompression.");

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

    public ProblemFile Finish(SchedulingProblem problem, TimeNotation times) => new(problem, times, [.. Warnings]);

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
