using System.Buffers.Binary;

namespace CpEngine.Tests.Saving;

public class DamagedModelTests
{
    static readonly byte[] Sound = ModelFileTests.Frozen("version-1.cpm");

    [Fact]
    public void The_header_gives_away_any_damage() => Assert.All(Effort.Seeds(200), seed =>
    {
        var damaged = Damage.Mutate(Sound, new(seed));
        if (!damaged.SequenceEqual(Sound))
        {
            Assert.Matches("is cut short|is damaged|goes on after", Refusal(damaged));
        }
    });

    [Fact]
    public void Each_fault_of_a_header_is_named()
    {
        Assert.Equal("This is no model file: it is empty.", Refusal([]));
        Assert.StartsWith("This is no model file", Refusal("3 3\n0 3 1 2 2 2\n0 2 2 1 1 4\n"u8.ToArray()));
        Assert.Contains("ends after 13 bytes, within its header", Refusal(Sound[..13]));
        Assert.Contains($"ends after 100 of {Sound.Length} bytes", Refusal(Sound[..100]));
        Assert.Contains("is of version 2, and this release reads up to version 1", Refusal(With(at: 8, 2)));
        Assert.Contains("is too large: its header gives 4294967315 bytes", Refusal(With(at: 12, -1)));
        Assert.Contains($"gives {Sound.Length} bytes, and the limit is 1000", Refusal(Sound, maxBytes: 1000));
    }

    [Fact]
    public void A_false_length_allocates_nothing()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("is cut short", Refusal(With(at: 12, 1_000_000_000)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000);
    }

    [Fact]
    public void Damage_under_a_right_checksum_is_refused_with_its_place_or_gives_a_model()
    {
        var loaded = Effort.Seeds(300)
            .Select(seed => Damage.LoadOrRefuse(Damage.Forge(Sound, new(seed)))).ToList();

        Assert.Contains(null, loaded);
        Assert.All(loaded.OfType<ModelFile>().Take(20), file => Assert.NotNull(Damage.LoadOrRefuse(file.ToBytes())));
    }

    [Theory]
    [MemberData(nameof(ModelFileTests.Kinds), MemberType = typeof(ModelFileTests))]
    public void Whatever_loads_can_be_solved(string kind) => Assert.All(Effort.Seeds(40), seed =>
    {
        var bytes = Damage.Forge(new ModelFile(ModelFileTests.RandomModel(kind, seed)).ToBytes(), new(seed));
        if (Damage.LoadOrRefuse(bytes)?.Model is { } model)
        {
            var result = model.Solve(new() { Workers = 1, WorkLimit = 100_000 });
            Assert.Empty(result.Best is null ? [] : model.Check(result.Best));
        }
    });

    static byte[] With(int at, int value)
    {
        byte[] copy = [.. Sound];
        BinaryPrimitives.WriteInt32LittleEndian(copy.AsSpan(at), value);
        return copy;
    }

    static string Refusal(byte[] file, int maxBytes = 1 << 30) =>
        Assert.Throws<InvalidDataException>(() => ModelFile.Load(new MemoryStream(file), maxBytes: maxBytes)).Message;
}
