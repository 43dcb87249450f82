using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using CpEngine.Extending;

namespace CpEngine.Tests.Saving;

/// <summary>
/// Spoils model files and batches. It knows their format from the manual, and shares no code with the engine.
/// </summary>
static class Damage
{
    public const int Header = 20;

    /// <summary>
    /// A copy with one or two faults after the header, of the kinds that disks and networks make, and worse.
    /// </summary>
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

    /// <summary>
    /// A copy of a model file with a right checksum, and with bytes spoilt or with one record made to say something
    /// else.
    /// </summary>
    public static byte[] Forge(byte[] file, Random random)
    {
        if (random.Next(3) == 0)
        {
            return Reseal(Mutate(file, random));
        }

        var records = Records(file);
        var (index, isPart) = (random.Next(records.Count), random.Next(2) == 0);
        var (_, parts, numbers) = records[index];
        if (isPart && parts.Count > 0)
        {
            // Another record of the same word gets past the check of kinds.
            var at = random.Next(parts.Count);
            var like = Enumerable.Range(1, index).Where(
                back => parts[at] == 0 || records[index - back].Head[0] == records[index - (int)parts[at]].Head[0]);
            parts[at] = (ulong)random.GetItems([0, .. like], 1)[0];
        }
        else if (numbers.Count > 0)
        {
            ulong[] odd =
                [0, 1, 2, 4, 1UL << 32, 1UL << 53, 1UL << 61, (1UL << 61) - 1, ulong.MaxValue - 1, ulong.MaxValue];
            numbers[random.Next(numbers.Count)] = random.GetItems(odd, 1)[0];
        }

        var body = from record in records
                   let own = Encode(record.Numbers)
                   select Encode([.. record.Head, (ulong)record.Parts.Count, .. record.Parts, (ulong)own.Count])
                       .Concat(own);
        return Reseal([.. file[..Header], .. body.SelectMany(bytes => bytes)]);
    }

    /// <summary>Makes the header's length and checksum fit the body.</summary>
    public static byte[] Reseal(byte[] whole)
    {
        BinaryPrimitives.WriteInt32LittleEndian(whole.AsSpan(12), whole.Length - Header);
        BinaryPrimitives.WriteUInt32LittleEndian(
            whole.AsSpan(16), ~whole.Skip(Header).Aggregate(uint.MaxValue, BitOperations.Crc32C));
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

    /// <summary>
    /// Loads a file that may be anything. It must load, or be refused on purpose with its place, in little memory.
    /// </summary>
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
            Assert.True(
                error.InnerException is null or InvalidDataException or ArgumentException or OverflowException,
                $"{error}");
            return null;
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000 + (200 * file.Length));
        }
    }

    static List<(List<ulong> Head, List<ulong> Parts, List<ulong> Numbers)> Records(byte[] file)
    {
        var records = new List<(List<ulong>, List<ulong>, List<ulong>)>();
        using var reader = new BinaryReader(new MemoryStream(file[Header..]));
        ulong Next() => (ulong)reader.Read7BitEncodedInt64();
        List<ulong> Counted() => [.. Enumerable.Range(0, (int)Next()).Select(_ => Next())];
        for (var (stream, words) = (reader.BaseStream, 0UL); stream.Position < stream.Length;)
        {
            List<ulong> head = [Next()], numbers = [];
            if (head[0] == words && Counted() is var word)
            {
                (head, words) = ([words, (ulong)word.Count, .. word], words + 1);
            }

            var parts = Counted();
            for (var end = (long)Next() + stream.Position; stream.Position < end;)
            {
                numbers.Add(Next());
            }

            records.Add((head, parts, numbers));
        }

        return records;
    }

    static List<byte> Encode(List<ulong> numbers)
    {
        var bytes = new List<byte>();
        foreach (var number in numbers)
        {
            var rest = number;
            for (; rest >= 0x80; rest >>= 7)
            {
                bytes.Add((byte)(rest | 0x80));
            }

            bytes.Add((byte)rest);
        }

        return bytes;
    }
}
