using CpEngine.Testing;
using FsCheck;

namespace CpEngine.Tests;

/// <summary>How many random cases the tests try. Set CPENGINE_TEST_EFFORT to a factor, such as 100, for a long hunt.</summary>
static class Effort
{
    static readonly int Factor = int.TryParse(Environment.GetEnvironmentVariable("CPENGINE_TEST_EFFORT"), out var factor) ? factor : 1;

    public static IEnumerable<int> Seeds(int count) => Enumerable.Range(0, count * Factor);

    public static void VerifySeeded(this Property property, int cases = 100) => property.Verify(cases * Factor, seed: (ulong)Factor);
}
