using System.Buffers.Binary;
using System.IO.Compression;

namespace CpEngine.Formats.Reading;

/// <summary>Brings an input into memory, unpacked, and stops as soon as it passes the limit on size.</summary>
internal static class ByteLoader
{
    const int FirstBufferSize = 1 << 16;

    /// <summary>A gzip member is at least a 10-byte header and an 8-byte trailer.</summary>
    const int MinGzipSize = 18;

    public static ArraySegment<byte> Load(Stream stream, Source source)
    {
        var bytes = ReadAll(stream, stream.CanSeek ? stream.Length - stream.Position : 0, source);
        return FileSignature.IsGzip(bytes) ? Unpack(bytes, source) : bytes;
    }

    static ArraySegment<byte> ReadAll(Stream stream, long expected, Source source)
    {
        var limit = source.Options.MaxBytes;
        if (expected > limit)
        {
            throw source.TooLarge();
        }

        var buffer = new byte[Math.Min(Math.Max(expected, FirstBufferSize), limit) + 1];
        var count = 0;
        while (stream.Read(buffer, count, buffer.Length - count) is > 0 and var read)
        {
            count += read;
            if (count > limit)
            {
                throw source.TooLarge();
            }

            if (count == buffer.Length)
            {
                Array.Resize(ref buffer, (int)Math.Min(4L * count, limit + 1L));
            }
        }

        return new ArraySegment<byte>(buffer, 0, count);
    }

    static ArraySegment<byte> Unpack(ArraySegment<byte> packed, Source source)
    {
        try
        {
            using var gzip = new GZipStream(new MemoryStream(packed.Array!, 0, packed.Count), CompressionMode.Decompress);
            var bytes = ReadAll(gzip, expected: 0, source);
            return EndsInTrailer(packed, bytes.Count) ? bytes : throw source.Error("The gzip file is cut short.");
        }
        catch (InvalidDataException)
        {
            throw source.Error("The gzip file is damaged.");
        }
    }

    /// <summary>
    /// GZipStream takes a truncated file for a complete one. A complete one ends with the size of its last member,
    /// which is all of the content unless several files were joined.
    /// </summary>
    static bool EndsInTrailer(ReadOnlySpan<byte> packed, int unpacked)
    {
        if (packed.Length < MinGzipSize)
        {
            return false;
        }

        var size = BinaryPrimitives.ReadUInt32LittleEndian(packed[^4..]);
        return size == unpacked || (size < unpacked && packed[MinGzipSize..].IndexOf(packed[..3]) >= 0);
    }
}
