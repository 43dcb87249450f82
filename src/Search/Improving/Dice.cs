using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>The draws that the improver's moves need, from one <see cref="FastRandom"/> that they share.</summary>
internal sealed class Dice(int seed)
{
    /// <summary>Quantiles of the exponential distribution.</summary>
    static readonly double[] Exponentials =
        [.. Enumerable.Range(0, 4096).Select(i => -PortableMath.Log((i + 0.5) / 4096))];

    FastRandom random = new(seed);

    /// <summary>A number in [0, <paramref name="count"/>).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => random.Next(count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool OneIn(int count) => Next(count) == 0;

    public double Fraction() => Next(1 << 30) / (double)(1 << 30);

    /// <summary>A number with mean 1 from the exponential distribution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential() => Exponentials[Next(4096)];

    /// <summary>A number from 1 to <paramref name="most"/>, about as likely to have any number of digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Stride(long most)
    {
        var bound = Math.Min(most, 2L << Next(System.Numerics.BitOperations.Log2((ulong)Math.Max(1, most)) + 1));
        return 1 + (bound <= int.MaxValue ? Next((int)Math.Max(0, bound)) : (long)(Fraction() * bound));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Of<T>(T[] items) => items[Next(items.Length)];
}
