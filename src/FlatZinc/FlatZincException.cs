namespace CpEngine.FlatZinc;

/// <summary>A FlatZinc file that is malformed, or that asks for something the engine does not offer.</summary>
internal sealed class FlatZincException(string reason, int line, int column) : Exception($"line {line}, column {column}: {reason}")
{
    public int Line { get; } = line;

    public int Column { get; } = column;

    /// <summary>Lines are counted only here, so that reading a good file never pays for them.</summary>
    public static FlatZincException At(string text, int offset, string reason)
    {
        var before = text.AsSpan(0, offset);
        return new FlatZincException(reason, before.Count('\n') + 1, offset - before.LastIndexOf('\n'));
    }
}
