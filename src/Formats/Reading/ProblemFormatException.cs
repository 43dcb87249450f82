namespace CpEngine.Formats;

/// <summary>A file is malformed, ambiguous or too large. The message is one line that names the file, the place and the cause.</summary>
public sealed class ProblemFormatException : FormatException
{
    internal ProblemFormatException(string message, string reason, int? line)
        : base(message) => (Reason, Line) = (reason, line);

    /// <summary>The cause alone, without the file and the place.</summary>
    public string Reason { get; }

    /// <summary>The line of a text file or the row of a sheet, from 1; null if the fault is in no one place.</summary>
    public int? Line { get; }

    /// <summary>Whether a table was refused for something that the plant model offers.</summary>
    internal bool NeedsPlant { get; set; }
}
