namespace CpEngine;

/// <summary>Divisibility of whole numbers.</summary>
internal static class Divisors
{
    /// <summary>Euclid's algorithm, for numbers that are not negative. Every number divides 0.</summary>
    public static long GreatestCommon(long a, long b) => b == 0 ? a : GreatestCommon(b, a % b);
}
