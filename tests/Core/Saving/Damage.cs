using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using CpEngine.Extending;

namespace CpEngine.Tests.Saving;

/// <summary>Spoils model files and batches. It knows their header from the manual, and shares no code with the engine.</summary>
static class Damage
{
    public const int Header = 20;

    /// <summary>A copy with one or two faults after the header, of the kinds that disks and networks make, and worse.</summary>
    public static byte[] Mutate(byte[] whole, Random random)
    {
        var bytes = whole.ToList();
        for (var faults = random.Next(4) == 0 ? 2 : 1; faults > 0 && bytes.Count > Header; faults--)
        {
            var at = random.Next(Header, bytes.Count);
            var length = Math.Min(random.Next(1, 12), bytes.Count - at);
            Action change = random.Next(12) switch
            {
                0 => () => bytes.RemoveRange(at, length),
                1 => () => bytes.RemoveRange(at, bytes.Count - at),
                2 => () => bytes.InsertRange(random.Next(Header, bytes.Count), bytes[at..(at + length)]),
                3 => () => bytes.InsertRange(at, Enumerable.Repeat((byte)0xFF, length)),
                4 => () => bytes[at] = (byte)random.Next(256),
                5 or 6 => () => bytes[at] ^= (byte)(1 << random.Next(8)),
                _ => () => bytes[at] += (byte)random.GetItems([-2, -1, 1, 2], 1)[0],
            };
            change();
        }

        return [.. bytes];
    }

    /// <summary>Makes the header's length and checksum fit the body.</summary>
    public static byte[] Reseal(byte[] whole)
    {
        BinaryPrimitives.WriteInt32LittleEndian(whole.AsSpan(12), whole.Length - Header);
        BinaryPrimitives.WriteUInt32LittleEndian(whole.AsSpan(16), ~whole.Skip(Header).Aggregate(uint.MaxValue, BitOperations.Crc32C));
        return whole;
    }

    public static bool HasWord(byte[] file, string word) =>
        file.AsSpan().IndexOf([(byte)word.Length, .. Encoding.ASCII.GetBytes(word)]) >= 0;

    public static byte[] ToBytes(this ModelFile file, IEnumerable<Codec> codecs = null)
    {
        using var stream = new MemoryStream();
        file.Save(stream, codecs);
        return stream.ToArray();
    }

    /// <summary>Loads a file that may be anything. It must load, or be refused on purpose with its place, in little memory.</summary>
    /// <returns>Null if it is refused.</returns>
    public static ModelFile LoadOrRefuse(byte[] file, IEnumerable<Codec> codecs = null)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return ModelFile.Load(new MemoryStream(file), codecs);
        }
        catch (InvalidDataException error)
        {
            Assert.Matches(@"at byte \d+|at its end", error.Message);
            Assert.True(error.InnerException is null or InvalidDataException or ArgumentException or OverflowException, $"{error}");
            return null;
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000 + (200 * file.Length));
        }
    }
}
