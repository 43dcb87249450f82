namespace CpEngine.Models.Deadlines;

/// <summary>Partial selections of which none beats another: both load and profit rise strictly from one to the next.</summary>
internal sealed class Frontier
{
    long[] loads = new long[16];
    long[] profits = new long[16];
    int[] histories = new int[16];

    public int Count { get; private set; }

    public ReadOnlySpan<long> Loads => loads.AsSpan(0, Count);

    public ReadOnlySpan<long> Profits => profits.AsSpan(0, Count);

    /// <summary>For each selection, a list in <see cref="DecisionTrees"/>.</summary>
    public Span<int> Histories => histories.AsSpan(0, Count);

    /// <summary>Empties the frontier, and makes room for that many selections.</summary>
    public void Reset(int capacity)
    {
        Count = 0;
        if (capacity > loads.Length)
        {
            var size = Math.Max(capacity, 2 * loads.Length);
            (loads, profits, histories) = (new long[size], new long[size], new int[size]);
        }
    }

    public void Add(long load, long profit, int history)
    {
        loads[Count] = load;
        profits[Count] = profit;
        histories[Count++] = history;
    }
}
