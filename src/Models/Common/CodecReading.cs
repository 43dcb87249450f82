using System.Diagnostics.CodeAnalysis;
using CpEngine.Extending;

namespace CpEngine.Models;

/// <summary>What the codecs of the ready-made models share.</summary>
internal static class CodecReading
{
    public static int Index(this ModelReader reader) => (int)reader.Number(0, int.MaxValue);

    public static long Time(this ModelReader reader) => reader.Number(-Limits.MaxValue, Limits.MaxValue);

    public static long Amount(this ModelReader reader) => reader.Number(0, Limits.MaxValue);

    /// <summary>Reads a list that must have a given length.</summary>
    public static T[] Exactly<T>(this ModelReader reader, int count, Func<T> read) =>
        reader.List(read) is var items && items.Length == count
            ? items
            : throw new InvalidDataException($"A list has {items.Length} items, and must have {count}.");

    public static void Expect([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }
}
