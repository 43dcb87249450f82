namespace CpEngine.Extending;

/// <summary>Says how objects of one class are written to a model file and read back.</summary>
/// <remarks>
/// A file holds only a codec's word. The code that reads it is whatever the caller of <c>Load</c> registers for that
/// word.
/// </remarks>
/// <example><code>
/// Codec.Of&lt;Apart&gt;(
///     "acme.apart",
///     (writer, rule) => { writer.List(rule.Tasks, writer.Part); writer.Number(rule.Gap); },
///     reader => new(reader.List(reader.Part&lt;IntervalVar&gt;), reader.Number(0, 1000)))
/// </code></example>
public sealed class Codec
{
    internal const int MaxWordLength = 100;

    Codec(string word, Type type, Action<ModelWriter, object> write, Func<ModelReader, object> read)
    {
        ArgumentNullException.ThrowIfNull(word);
        Word = IsWord(word) ? word : throw new ArgumentException(
            $"A codec's word has 1 to {MaxWordLength} ASCII letters, digits, dots and hyphens, unlike '{word}'.",
            nameof(word));
        if (type.IsAbstract)
        {
            throw new ArgumentException($"The codec '{word}' must be for one exact class, but {type} is abstract.");
        }

        (Type, Write, Read) = (type, write, read);
    }

    /// <summary>What stands for the class in a file.</summary>
    public string Word { get; }

    /// <summary>The class that it writes.</summary>
    public Type Type { get; }

    internal Action<ModelWriter, object> Write { get; }

    internal Func<ModelReader, object> Read { get; }

    /// <summary>The codec of a constraint, or of data that constraints share.</summary>
    /// <typeparam name="T">The exact class. One that derives from it needs a codec of its own.</typeparam>
    /// <param name="word">
    /// A name of your own, a dot and the rest, such as <c>acme.furnace</c>. Words without a dot are the engine's. When
    /// what is written changes, take a new word.
    /// </param>
    /// <param name="write">Writes all that the object is made from.</param>
    /// <param name="read">Reads the same in the same order. It refuses what makes no sense by throwing.</param>
    public static Codec Of<T>(string word, Action<ModelWriter, T> write, Func<ModelReader, T> read)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(write);
        ArgumentNullException.ThrowIfNull(read);
        return typeof(T).IsSubclassOf(typeof(Heuristic))
            ? throw new ArgumentException($"The codec '{word}' is for a heuristic, so make it with OfHeuristic.")
            : new(word, typeof(T), (writer, item) => write(writer, (T)item), read);
    }

    /// <summary>
    /// The codec of a heuristic. Saving creates one, to write what it is made from, and does not run it.
    /// </summary>
    /// <typeparam name="T">The exact class.</typeparam>
    /// <param name="word">As in <see cref="Of"/>.</param>
    /// <param name="write">Writes all that the heuristic is made from.</param>
    /// <param name="read">Reads the same, and returns what to pass to <see cref="Model.AddHeuristic"/>.</param>
    public static Codec OfHeuristic<T>(string word, Action<ModelWriter, T> write, Func<ModelReader, Func<T>> read)
        where T : Heuristic
    {
        ArgumentNullException.ThrowIfNull(write);
        ArgumentNullException.ThrowIfNull(read);
        return new(word, typeof(T), (writer, item) => write(writer, (T)item), read);
    }

    internal static bool IsWord(string word) =>
        word.Length is > 0 and <= MaxWordLength && word.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-');
}
