using System.Buffers.Binary;
using System.Numerics;

namespace CpEngine.Saving;

/// <summary>
/// The header before a body of bytes: a signature of 8 bytes, and then the version, the body's length and its CRC-32C,
/// each in 4 bytes, low byte first.
/// </summary>
/// <param name="noun">What to call the whole in messages.</param>
/// <param name="signature">The first 8 bytes.</param>
/// <param name="version">The version that is written, and the latest that is read.</param>
internal sealed class Seal(string noun, byte[] signature, int version)
{
    public const int HeaderBytes = 20;

    /// <summary>A little less than an array holds.</summary>
    public const int MaxBody = 2_000_000_000;

    const int VersionAt = 8, LengthAt = 12, ChecksumAt = 16;

    /// <summary>The buffer grows from this size as bytes arrive, so a false length allocates nothing.</summary>
    const int FirstBuffer = 1 << 16;

    /// <summary>As in PNG, the signature gives away a transfer that took the file for text.</summary>
    public static Seal OfModels { get; } = new("model file", [0x89, .. "CPM\r\n\u001A\n"u8], version: 1);

    public byte[] Close(ReadOnlySpan<byte> body)
    {
        var whole = new byte[HeaderBytes + body.Length];
        signature.CopyTo(whole, 0);
        BinaryPrimitives.WriteInt32LittleEndian(whole.AsSpan(VersionAt), version);
        BinaryPrimitives.WriteInt32LittleEndian(whole.AsSpan(LengthAt), body.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(whole.AsSpan(ChecksumAt), Checksum(body));
        body.CopyTo(whole.AsSpan(HeaderBytes));
        return whole;
    }

    /// <summary>Reads a stream to its end, and returns the body.</summary>
    /// <exception cref="InvalidDataException">
    /// It is something else, too new, too large, cut short or damaged.
    /// </exception>
    public byte[] Open(Stream stream, int maxBytes)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        var length = BodyLength(header[..stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false)], maxBytes);
        var (body, filled) = (Array.Empty<byte>(), 0);
        while (filled < length)
        {
            Array.Resize(ref body, (int)Math.Min(length, Math.Max(FirstBuffer, 4L * filled)));
            filled += stream.ReadAtLeast(body.AsSpan(filled), body.Length - filled, throwOnEndOfStream: false);
            if (filled < body.Length)
            {
                throw Fault($"is cut short: it ends after {HeaderBytes + filled} of {HeaderBytes + length} bytes");
            }
        }

        return stream.ReadByte() >= 0 ? throw Fault($"goes on after byte {HeaderBytes + length}, where it should end")
            : Checksum(body) == BinaryPrimitives.ReadUInt32LittleEndian(header[ChecksumAt..]) ? body
            : throw Fault($"is damaged: bytes {HeaderBytes} to {HeaderBytes + length} do not match their checksum");
    }

    static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var single in bytes)
        {
            crc = BitOperations.Crc32C(crc, single);
        }

        return ~crc;
    }

    int BodyLength(ReadOnlySpan<byte> header, int maxBytes)
    {
        if (header.IsEmpty || !signature.AsSpan().StartsWith(header[..Math.Min(header.Length, VersionAt)]))
        {
            throw new InvalidDataException(
                $"This is no {noun}: {(header.IsEmpty ? "it is empty" : "its first 8 bytes are not the signature")}.");
        }

        if (header.Length < HeaderBytes)
        {
            throw Fault($"is cut short: it ends after {header.Length} bytes, within its header");
        }

        var found = BinaryPrimitives.ReadUInt32LittleEndian(header[VersionAt..]);
        var length = BinaryPrimitives.ReadUInt32LittleEndian(header[LengthAt..]);
        var (size, most) = (HeaderBytes + (long)length, Math.Min(maxBytes, HeaderBytes + MaxBody));
        return found == 0 || found > version
            ? throw Fault($"is of version {found}, and this release reads up to version {version}")
            : size <= most ? (int)length
            : throw Fault($"is too large: its header gives {size} bytes, and the limit is {most}");
    }

    InvalidDataException Fault(string predicate) => new($"The {noun} {predicate}.");
}
