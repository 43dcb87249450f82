using CpEngine.Models;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class DamageTests
{
    static readonly string[] Splinters =
    [
        "", "0", "-1", "-", "999999", "9999999", "99999999999999999999999999", "1e28", "1e-2147483648", "0.0000001", ",", ";", "\"", "\n",
        "\r", " ", "\t", "\0", "#", "*", ":", ".", "h", "é", "\uFFFE", "\u001B[31m", "1:30", "0002-01-01", "9998-12-31 24:00",
        "03/04/27", "Z", "job", "total", "(w)",
    ];

    static readonly byte[][] Files =
    [
        .. All.Select(Utf8),
        Gzip(Utf8(JobShop)),
        new Workbook().Sheet("Plan", [["job", "duration"], ["a", 1.5], ["b", 2]]).ToBytes(),
    ];

    [Property(MaxTest = 6000, Replay = "(1,3)")]
    public Property A_damaged_file_is_read_or_gets_a_one_line_error()
    {
        var cases =
            from file in Gen.Elements(Files)
            from model in Gen.OneOf(Gen.Constant<ProblemKind?>(null), Gen.Elements(Enum.GetValues<ProblemKind>().Cast<ProblemKind?>()))
            from count in Gen.Choose(1, 4)
            from edits in Gen.ListOf(Edit(), count)
            select (Hex: Convert.ToHexString(edits.Aggregate(file, (bytes, edit) => edit(bytes))), Model: model);
        return Prop.ForAll(cases.ToArbitrary(), damaged =>
        {
            try
            {
                return Read(Convert.FromHexString(damaged.Hex), new() { Model = damaged.Model }).Warnings.All(IsOneLine);
            }
            catch (ProblemFormatException error)
            {
                return IsOneLine(error.Message);
            }
        });
    }

    [Fact]
    public void A_gzip_file_cut_anywhere_is_refused()
    {
        var packed = Gzip(Utf8(Samples.Single));
        Assert.All(Enumerable.Range(2, packed.Length - 2), length => Assert.Contains("gzip", Refusal(packed[..length]).Message));
    }

    [Fact]
    public void The_limit_on_size_holds_before_and_after_decompression()
    {
        var options = new ReadOptions { MaxBytes = 100_000 };
        Assert.Contains("limit of 100000 bytes", Refusal(new byte[100_001], options).Message);
        Assert.Contains("limit of 100000 bytes", Refusal(Gzip(new byte[1_000_000]), options).Message);
        Assert.Equal(6, Read(Gzip(Utf8(JobShop.PadRight(100_000))), options).Problem.TaskCount);
    }

    [Theory]
    [InlineData("1000000000 1000000000\n0 1\n")]
    [InlineData("9999999 999999\n0 1\n")]
    [InlineData("9999999 999999 9999999\n0 1\n")]
    [InlineData("NOP: 9999999\nNINT: 9999999\n0 1 1\n")]
    public void A_header_that_promises_much_allocates_little(string text)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refusal(text);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_million_operations_are_within_the_limits()
    {
        var route = string.Join(' ', Enumerable.Range(0, 1000).Select(machine => $"{machine} 99")) + "\n";
        var text = "1000 1000\n" + string.Concat(Enumerable.Repeat(route, 1000));
        Assert.Equal(1_000_000, ProblemReader.Parse(text, new() { Model = ProblemKind.JobShop }).Problem.TaskCount);
    }

    static bool IsOneLine(string message) => message.StartsWith("input", StringComparison.Ordinal) && !message.Any(char.IsControl);

    /// <summary>Replaces a few bytes, or all the rest, by a telling piece of text or a random byte.</summary>
    static Gen<Func<byte[], byte[]>> Edit() =>
        from place in Gen.Choose(0, 9999)
        from length in Gen.Elements(0, 0, 1, 1, 1, 2, 5, 20, 9999)
        from patch in Gen.OneOf(Gen.Elements(Splinters).Select(Utf8), Gen.Choose(0, 255).Select(code => new[] { (byte)code }))
        select (Func<byte[], byte[]>)(bytes =>
        {
            var at = place % (bytes.Length + 1);
            return [.. bytes[..at], .. patch, .. bytes[Math.Min(at + length, bytes.Length)..]];
        });
}
