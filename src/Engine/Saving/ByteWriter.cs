namespace CpEngine.Saving;

/// <summary>
/// Appends numbers to a growing buffer, seven bits to a byte (LEB128), the signed ones in zigzag form.
/// </summary>
internal sealed class ByteWriter
{
    const int MaxNumberBytes = 10;

    byte[] bytes = new byte[256];

    /// <summary>The number of bytes so far. Lower it to take the last ones back.</summary>
    public int Length { get; set; }

    public ReadOnlySpan<byte> Written => bytes.AsSpan(0, Length);

    public void Unsigned(ulong value)
    {
        Reserve(MaxNumberBytes);
        for (; value >= 0x80; value >>= 7)
        {
            bytes[Length++] = (byte)(value | 0x80);
        }

        bytes[Length++] = (byte)value;
    }

    public void Count(int value) => Unsigned((ulong)value);

    public void Signed(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    /// <summary>Writes UTF-16 code units, so that every string comes back as it was.</summary>
    public void Text(string text)
    {
        Count(text.Length);
        foreach (var unit in text)
        {
            Unsigned(unit);
        }
    }

    public void Bytes(ReadOnlySpan<byte> more)
    {
        Reserve(more.Length);
        more.CopyTo(bytes.AsSpan(Length));
        Length += more.Length;
    }

    void Reserve(int count)
    {
        var needed = (long)Length + count;
        if (needed > bytes.Length)
        {
            Array.Resize(ref bytes, needed <= Seal.MaxBody
                ? (int)Math.Min(2 * needed, Seal.MaxBody)
                : throw new NotSupportedException($"It takes more than {Seal.MaxBody} bytes, which no file can hold."));
        }
    }
}
