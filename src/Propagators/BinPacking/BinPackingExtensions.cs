using System.Numerics;

namespace CpEngine;

/// <summary>Adds the packing of items into bins to a model.</summary>
public static class BinPackingExtensions
{
    /// <summary>Puts each item into one of the bins 0 to n − 1, within their capacities.</summary>
    /// <typeparam name="TSize">Any integer type.</typeparam>
    /// <typeparam name="TCapacity">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="items">For each item, the number of its bin and its size.</param>
    /// <param name="capacities">For each bin, the most that the sizes of its items may add up to.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    /// <returns>The constraint, with a new variable for each bin in <see cref="BinPacking.Loads"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A size or a capacity is negative.</exception>
    /// <example><code>model.AddBinPacking(truckOf.Zip(weights), capacities: [24, 24, 12]);</code></example>
    public static BinPacking AddBinPacking<TSize, TCapacity>(
        this Model model,
        IEnumerable<(IntVar Bin, TSize Size)> items,
        IEnumerable<TCapacity> capacities,
        string? name = null)
        where TSize : IBinaryInteger<TSize>
        where TCapacity : IBinaryInteger<TCapacity>
    {
        ArgumentNullException.ThrowIfNull(capacities);
        var (listed, limits) = (BinPacking.Checked(Widened(items)), capacities.Select(long.CreateChecked).ToArray());
        if (Array.FindIndex(limits, limit => limit < 0) is >= 0 and var odd)
        {
            throw new ArgumentOutOfRangeException(
                nameof(capacities), $"Bin {odd} has the negative capacity {limits[odd]}.");
        }

        var loads = limits.Select((limit, bin) =>
            model.NewIntVar($"{name ?? "bin"} load {bin}", 0, Math.Min(limit, Limits.MaxValue)));
        return model.AddBinLoads(listed, loads, name);
    }

    /// <summary>Puts each item into one of the bins 0 to n − 1, whose loads are variables of your own.</summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="items">For each item, the number of its bin and its size.</param>
    /// <param name="loads">For each bin, what the sizes of its items add up to.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static BinPacking AddBinLoads<T>(
        this Model model, IEnumerable<(IntVar Bin, T Size)> items, IEnumerable<IntVar> loads, string? name = null)
        where T : IBinaryInteger<T> =>
        (BinPacking)model.Add(new BinPacking(Widened(items), loads), name);

    static IEnumerable<(IntVar Bin, long Size)> Widened<T>(IEnumerable<(IntVar Bin, T Size)> items)
        where T : IBinaryInteger<T> =>
        items?.Select(item => (item.Bin, long.CreateChecked(item.Size)))
            ?? throw new ArgumentNullException(nameof(items));
}
