using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Each item goes into one of the bins 0 to n − 1, and a bin's load is the total size of its items.</summary>
public sealed class BinPacking : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="items">For each item, the number of its bin and its size.</param>
    /// <param name="loads">For each bin, its load. The upper bound of a load is the bin's capacity.</param>
    /// <exception cref="ArgumentOutOfRangeException">A size is negative.</exception>
    /// <exception cref="OverflowException">The sizes add up to more than <see cref="Limits.MaxValue"/>.</exception>
    public BinPacking(IEnumerable<(IntVar Bin, long Size)> items, IEnumerable<IntVar> loads)
        : this(Checked(items), [.. loads ?? throw new ArgumentNullException(nameof(loads))])
    {
    }

    BinPacking((IntVar Bin, long Size)[] items, IntVar[] loads)
        : base([.. items.Select(item => item.Bin), .. loads]) => (Items, Loads) = (items, loads.AsReadOnly());

    /// <summary>The load of each bin.</summary>
    public IReadOnlyList<IntVar> Loads { get; }

    internal (IntVar Bin, long Size)[] Items { get; }

    internal static Codec Codec => Codec.Of<BinPacking>(
        "bin-packing",
        (writer, rule) =>
        {
            writer.List(rule.Items, item =>
            {
                writer.Part(item.Bin);
                writer.Number(item.Size);
            });
            writer.List(rule.Loads, writer.Part);
        },
        reader => new(
            Checked(reader.List(() => (reader.Part<IntVar>(), reader.Number()))), reader.List(reader.Part<IntVar>)));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var totals = new long[Loads.Count];
        foreach (var (bin, size) in Items)
        {
            if (solution[bin] < 0 || solution[bin] >= totals.Length)
            {
                return false;
            }

            totals[solution[bin]] += size;
        }

        return totals.SequenceEqual(Loads.Select(load => solution[load]));
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        (ValueLiterals Bin, long Size)[] items =
        [
            .. Items.Select(item => (Bin: ValueLiterals.OfIndex(setup, item.Bin, Loads.Count), item.Size))
                .Where(item => item.Size > 0).OrderByDescending(item => item.Size),
        ];
        IntView[] loads = [.. Loads.Select(load => (IntView)load)];
        foreach (var (bin, load) in loads.Index())
        {
            LiteralSums.Post(setup, items.Select(item => (item.Bin[bin], item.Size)), load, load);
        }

        var total = items.Sum(item => item.Size);
        setup.AddSumAtMost([.. loads.Select(load => (load, 1L))], total);
        setup.AddSumAtMost([.. loads.Select(load => (load, -1L))], -total);
        setup.Add(new RoomForLargeItems(items, loads));
    }

    /// <inheritdoc/>
    public override void Describe(Description description) => description.Rows(() =>
        Loads.Select((load, bin) => LiteralSums.Of(Items.Select(item => ((Expr)item.Bin, item.Size)), bin) == load)
            .Append(Expr.Sum(Loads) == Items.Sum(item => item.Size)).Where(row => !row.Facts.MayOverflow));

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new BinPacking(Items.Select(item => (excerpt.Of(item.Bin), item.Size)), Loads.Select(excerpt.Of));

    internal static (IntVar Bin, long Size)[] Checked(IEnumerable<(IntVar Bin, long Size)> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        var (listed, total) = (items.ToArray(), Int128.Zero);
        foreach (var (position, (bin, size)) in listed.Index())
        {
            ArgumentNullException.ThrowIfNull(bin, nameof(items));
            total += size >= 0 ? size
                : throw new ArgumentOutOfRangeException(
                    nameof(items), $"Item {position} has the negative size {size}.");
        }

        return total <= Limits.MaxValue ? listed
            : throw new OverflowException($"The sizes of the items add up to more than {Limits.MaxValue}.");
    }
}
