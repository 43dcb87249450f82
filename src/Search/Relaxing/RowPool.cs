namespace CpEngine.Relaxing;

/// <summary>The rows of a model, each once. The two halves of an equation become one row.</summary>
internal sealed class RowPool
{
    /// <summary>With this many weights a relaxation takes about 30 MB, and reads no further optional rows.</summary>
    const int MaxEntries = 400_000;

    /// <summary>A row weighs about as much as this many weights.</summary>
    const int EntriesPerRow = 6;

    readonly HashSet<Row> known = new(new SameTerms());

    public List<Row> Rows { get; } = [];

    public int EntryCount { get; private set; }

    public bool IsFull => EntryCount > MaxEntries;

    public void Add(Row row)
    {
        if (known.TryGetValue(row, out var twin))
        {
            (twin.Lower, twin.Upper) = (Math.Max(twin.Lower, row.Lower), Math.Min(twin.Upper, row.Upper));
            twin.IsLazy &= row.IsLazy;
        }
        else if (EntryCount < 2 * MaxEntries)
        {
            known.Add(row);
            Rows.Add(row);
            EntryCount += EntriesPerRow + row.Terms.Length;
        }
    }

    sealed class SameTerms : IEqualityComparer<Row>
    {
        public bool Equals(Row? x, Row? y) => x!.Terms.AsSpan().SequenceEqual(y!.Terms);

        public int GetHashCode(Row row)
        {
            var hash = 0L;
            foreach (var (column, weight) in row.Terms)
            {
                hash = (((hash * 1_000_003) + column) * 31) + weight;
            }

            return hash.GetHashCode();
        }
    }
}
