namespace CpEngine.Propagators.SumObjective;

/// <summary>
/// What one unit of each resource costs at each time: the Lagrangian multipliers of the capacities. A price is never negative,
/// is constant within a cell of time, and is 0 after the last cell. Times count from 0.
/// </summary>
internal sealed class TimePrices
{
    /// <summary>Prices count in this fraction of a unit of cost, so that they are fine-grained and yet all sums exact.</summary>
    public const long Scale = 1024;

    /// <summary>A scan of a task's starts visits two points a cell. Finer cells than this add little to the bound.</summary>
    const int MostCells = 512;

    readonly int shift;
    readonly long[] rates;
    readonly long[] totals;

    public TimePrices(int resources, long span)
    {
        while ((span >> shift) >= MostCells)
        {
            shift++;
        }

        Resources = resources;
        Cells = (int)(span >> shift) + 1;
        rates = new long[resources * (Cells + 1)];
        totals = new long[rates.Length];
    }

    public int Resources { get; }

    public int Cells { get; }

    public long CellWidth => 1L << shift;

    /// <summary>The end of the last cell.</summary>
    public long End => (long)Cells << shift;

    /// <summary>The prices of a resource, by cell. Call <see cref="Accumulate"/> after changing them.</summary>
    public Span<long> Rates(int resource) => rates.AsSpan(resource * (Cells + 1), Cells);

    public void Accumulate()
    {
        for (var resource = 0; resource < Resources; resource++)
        {
            for (int at = resource * (Cells + 1), last = at + Cells; at < last; at++)
            {
                totals[at + 1] = totals[at] + (rates[at] << shift);
            }
        }
    }

    /// <summary>The cost of holding one unit of a resource from time 0 until the given time.</summary>
    public long Until(int resource, long time)
    {
        var at = resource * (Cells + 1) + (int)Math.Min(time >> shift, Cells);
        return totals[at] + rates[at] * (time & (CellWidth - 1));
    }

    /// <summary>The first time after the given one at which a price may change.</summary>
    public long NextChange(long time) => time >= End ? long.MaxValue : ((time >> shift) + 1) << shift;

    /// <summary>The last time before the given one at which a price may change.</summary>
    public long PreviousChange(long time) => Math.Min(End, ((time - 1) >> shift) << shift);
}
