using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>An exact sum of whole multiples of rows. Rounding errors in the multipliers only make it weaker.</summary>
/// <remarks>
/// The multiples are chosen so that all weights together stay below 2^60. With bounds below 2^62, no sum of products
/// then leaves 128 bits. The arithmetic is checked all the same.
/// </remarks>
internal sealed class Combination(int columnCount, Trail trail)
{
    const int WeightBits = 58;

    readonly long[] weights = new long[columnCount];
    readonly bool[] isListed = new bool[columnCount];
    readonly Vec<int> listed = new();

    /// <summary>The right-hand side.</summary>
    public Int128 Bound { get; private set; }

    /// <summary>The columns whose weights may be other than 0.</summary>
    public ReadOnlySpan<int> Columns => listed.Span;

    public long this[int column] => weights[column];

    /// <summary>The power of two that turns multipliers into the largest safe multiples; 0 if there is none.</summary>
    public static double ScaleOf(List<Multiplier> multipliers)
    {
        var total = 0.0;
        foreach (var (row, value) in multipliers)
        {
            total += Math.Abs(value) * row.TotalWeight;
        }

        return total is > 1e-100 and < 1e100 ? Math.ScaleB(1, WeightBits - Math.ILogB(total)) : 0;
    }

    public void Clear()
    {
        foreach (var column in listed.Span)
        {
            (weights[column], isListed[column]) = (0, false);
        }

        (listed.Count, Bound) = (0, 0);
    }

    /// <summary>Becomes a valid inequality Σ weight × column ≤ bound, whatever the multipliers are.</summary>
    public void Imply(List<Multiplier> multipliers)
    {
        Clear();
        var scale = ScaleOf(multipliers);
        foreach (var (row, value) in scale > 0 ? multipliers : [])
        {
            var multiple = (long)(value * scale);
            if ((multiple > 0 ? row.Upper : row.Lower) is var side && Math.Abs(side) != Row.Open)
            {
                Add(row, multiple, side);
            }
        }
    }

    /// <summary>Adds a multiple of a row's terms, and of one of its sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Row row, long multiple, long side)
    {
        foreach (var (column, weight) in multiple == 0 ? [] : row.Terms)
        {
            Add(column, checked(multiple * weight));
        }

        AddToBound(Math.BigMul(multiple, side));
        trail.Work += 2 + (row.Terms.Length / 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, long weight)
    {
        weights[column] = checked(weights[column] + weight);
        if (!isListed[column])
        {
            isListed[column] = true;
            listed.Add(column);
        }
    }

    public void AddToBound(Int128 amount) => Bound = checked(Bound + amount);
}
