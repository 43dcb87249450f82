namespace CpEngine.Saving;

/// <summary>
/// Reads what a <see cref="ByteWriter"/> wrote, and throws <see cref="InvalidDataException"/> at anything else.
/// </summary>
internal sealed class ByteReader(byte[] bytes)
{
    public int Position { get; set; }

    /// <summary>Nothing is read from here on.</summary>
    public int End { get; set; } = bytes.Length;

    public int Left => End - Position;

    public ulong Unsigned()
    {
        var value = 0UL;
        for (var shift = 0; ; shift += 7)
        {
            var next = Position < End ? bytes[Position++] : throw new InvalidDataException("It has too few numbers.");
            if (shift == 63 && next > 1)
            {
                throw new InvalidDataException("A number has more than 64 bits.");
            }

            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
    }

    public int Unsigned(int max) => Unsigned() is var value && value <= (ulong)max
        ? (int)value
        : throw new InvalidDataException($"The number {value} must be from 0 to {max}.");

    /// <summary>The number of items that follow, each of a byte or more.</summary>
    public int Count() => Unsigned() is var count && count <= (ulong)Left
        ? (int)count
        : throw new InvalidDataException($"{count} items are said to follow, where at most {Left} fit.");

    public long Signed()
    {
        var zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    public long Signed(long min, long max) => Signed() is var value && value >= min && value <= max
        ? value
        : throw new InvalidDataException($"The number {value} must be from {min} to {max}.");

    public string Text() => string.Create(Count(), this, static (units, reader) =>
    {
        foreach (ref var unit in units)
        {
            unit = (char)reader.Unsigned(char.MaxValue);
        }
    });

    public ReadOnlySpan<byte> Bytes(int count) => count <= Left
        ? bytes.AsSpan((Position += count) - count, count)
        : throw new InvalidDataException("It has too few bytes.");
}
