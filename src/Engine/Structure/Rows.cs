namespace CpEngine;

/// <summary>Immutable rows of differing lengths in one flat array.</summary>
internal readonly struct Rows<T>
{
    readonly int[] first;
    readonly T[] items;

    /// <summary>Groups the entries by row, keeping their order within each.</summary>
    public Rows(int rowCount, List<(int Row, T Item)> entries)
    {
        first = new int[rowCount + 2];
        items = new T[entries.Count];
        foreach (var (row, _) in entries)
        {
            first[row + 2]++;
        }

        for (int row = 2; row < first.Length; row++)
        {
            first[row] += first[row - 1];
        }

        foreach (var (row, item) in entries)
        {
            items[first[row + 1]++] = item;
        }
    }

    /// <summary>Takes over arrays in which row r is items[first[r]..first[r + 1]].</summary>
    public Rows(int[] first, T[] items) => (this.first, this.items) = (first, items);

    /// <summary>The number of items in all rows together.</summary>
    public int ItemCount => first[^1];

    public ReadOnlySpan<T> this[int row] => items.AsSpan(first[row], first[row + 1] - first[row]);
}
