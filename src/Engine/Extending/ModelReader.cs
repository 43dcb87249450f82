using System.Diagnostics.CodeAnalysis;
using CpEngine.Saving;

namespace CpEngine.Extending;

/// <summary>What a <see cref="Codec"/> reads from. Each method throws if the file holds something else.</summary>
public sealed class ModelReader
{
    int nextPart;

    internal ModelReader(ByteReader numbers) => Numbers = numbers;

    /// <summary>The model that is being loaded. A codec adds nothing to it.</summary>
    public Model Model { get; } = new();

    /// <summary>The numbers of the record in hand.</summary>
    internal ByteReader Numbers { get; }

    /// <summary>Its parts.</summary>
    internal List<object?> Parts { get; } = [];

    /// <summary>No list in what is left of the record can be longer.</summary>
    internal int Left => Numbers.Left + Parts.Count - nextPart;

    /// <summary>Reads any number.</summary>
    public long Number() => Numbers.Signed();

    /// <summary>Reads a number from <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    public long Number(long min, long max) => Numbers.Signed(min, max);

    /// <summary>Reads a truth value.</summary>
    public bool Flag() => Number(0, 1) == 1;

    /// <summary>Reads a part, which must be a <typeparamref name="T"/>.</summary>
    public T Part<T>()
        where T : class =>
        PartOrNull<T>() ?? throw new InvalidDataException($"Part {nextPart} is missing.");

    /// <summary>Reads a part, which must be a <typeparamref name="T"/> or null.</summary>
    public T? PartOrNull<T>()
        where T : class
    {
        Require(nextPart < Parts.Count, "It has too few parts.");
        return Parts[nextPart++] switch
        {
            null => null,
            T part => part,
            var other => throw new InvalidDataException(
                $"Part {nextPart} is of the kind {other.GetType().Name}, and must be of the kind {typeof(T).Name}."),
        };
    }

    /// <summary>Reads a list. Its length is held against the size of the file before anything is allocated.</summary>
    public T[] List<T>(Func<T> read)
    {
        ArgumentNullException.ThrowIfNull(read);
        var count = Number();
        if (count < 0 || count > Left)
        {
            throw new InvalidDataException($"A list is said to have {count} items, where at most {Left} fit.");
        }

        var items = new T[count];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    internal static void Require([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }

    /// <summary>Reads a number from 0 that fits an <see cref="int"/>.</summary>
    internal int Index() => (int)Number(0, int.MaxValue);

    /// <summary>Reads a number within the limits of a model.</summary>
    internal long Value() => Number(-Limits.MaxValue, Limits.MaxValue);

    internal void BeginRecord()
    {
        Parts.Clear();
        nextPart = 0;
    }
}
