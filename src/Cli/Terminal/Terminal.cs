using System.Text;
using CpEngine.Formats.Charts;

namespace CpEngine.Cli;

/// <summary>The tool's three streams. Only results go to <see cref="Output"/>; all else goes to <see cref="Messages"/>.</summary>
internal abstract class Terminal
{
    public abstract Stream Input { get; }

    public abstract Stream Output { get; }

    public abstract TextWriter Messages { get; }

    /// <summary>Whether a person watches the messages, on a screen where a line can be redrawn.</summary>
    public abstract bool IsLive { get; }

    /// <summary>Whether results may be coloured.</summary>
    public abstract bool ShowsColour { get; }

    /// <summary>The width of the screen in characters, or null if there is none.</summary>
    public abstract int? Width { get; }

    /// <summary>Calls <paramref name="stop"/> on Ctrl+C or a request to terminate, instead of ending the process, until disposed.</summary>
    public abstract IDisposable OnInterrupt(Action stop);

    /// <summary>A writer of results. Dispose it to flush it.</summary>
    public virtual TextWriter OpenText() => new StreamWriter(Output, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };

    /// <summary>Writes one line of a message. It may quote a user's file, so control characters are taken out.</summary>
    public void Note(string message) => Messages.WriteLine(PlainText.Clean(message));

    public void Warn(string message) => Note($"warning: {message}");

    public void Error(string message) => Note($"error: {message}");
}
