namespace CpEngine;

/// <summary>The limits on the values and the size of a model. Whatever exceeds them is refused when it is added.</summary>
public static class Limits
{
    /// <summary>No variable or expression goes beyond plus or minus this, which is about 1.15 × 10^18.</summary>
    public static long MaxValue => 1L << 60;

    /// <summary>The end of time, about 4.5 × 10^15: an interval without a deadline ends by then.</summary>
    public static long MaxTime => 1L << 52;

    /// <summary>The most variables in a model. An interval of fixed length counts as one, and its presence as another.</summary>
    public static int MaxVariables => 50_000_000;

    /// <summary>The most values of one variable that can each have a literal.</summary>
    public static int MaxEncodedValues => 1 << 20;

    internal static long Clamp(Int128 value) => value > MaxValue ? MaxValue : value < -MaxValue ? -MaxValue : (long)value;

    internal static void Check(long value, string what, string owner)
    {
        if (value > MaxValue || value < -MaxValue)
        {
            throw new ArgumentOutOfRangeException(what, value, $"The {what} of '{owner}' lies beyond ±{MaxValue}.");
        }
    }
}
