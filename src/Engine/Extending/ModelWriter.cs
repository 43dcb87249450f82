using CpEngine.Saving;

namespace CpEngine.Extending;

/// <summary>
/// What a <see cref="Codec"/> writes to. <see cref="ModelReader"/> has a method to match each of these.
/// </summary>
public sealed class ModelWriter
{
    internal ModelWriter(Model model) => Model = model;

    internal Model Model { get; }

    /// <summary>The numbers of the records that are under way, the innermost last.</summary>
    internal ByteWriter Numbers { get; } = new();

    /// <summary>Their parts, likewise.</summary>
    internal List<object?> Parts { get; } = [];

    /// <summary>What a codec has done that would make the file unreadable.</summary>
    internal string? Fault { get; private set; }

    /// <summary>Writes a number.</summary>
    public void Number(long value) => Numbers.Signed(value);

    /// <summary>Writes a truth value.</summary>
    public void Flag(bool value) => Number(value ? 1 : 0);

    /// <summary>
    /// Writes a variable, expression, interval, constraint, string, calendar, step function, table of setup times, or
    /// any object that has a codec; or null. An object that is written several times is stored once, and stays shared.
    /// </summary>
    public void Part(object? part) => Parts.Add(part);

    /// <summary>Writes a list. <paramref name="write"/> must write something for each item.</summary>
    public void List<T>(IEnumerable<T> items, Action<T> write)
    {
        ArgumentNullException.ThrowIfNull(items);
        ArgumentNullException.ThrowIfNull(write);
        var listed = items as IReadOnlyCollection<T> ?? [.. items];
        Number(listed.Count);
        foreach (var item in listed)
        {
            var before = (Numbers.Length, Parts.Count);
            write(item);
            Fault ??= before == (Numbers.Length, Parts.Count) ? "writes nothing for an item of a list" : null;
        }
    }
}
