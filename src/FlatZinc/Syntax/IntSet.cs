namespace CpEngine.FlatZinc.Syntax;

/// <summary>A constant set of integers, as ascending ranges that neither overlap nor touch.</summary>
internal sealed class IntSet
{
    IntSet((long Min, long Max)[] ranges) => Ranges = ranges;

    public (long Min, long Max)[] Ranges { get; }

    public bool IsEmpty => Ranges.Length == 0;

    public long Min => Ranges[0].Min;

    public long Max => Ranges[^1].Max;

    public static IntSet Range(long min, long max) => new(min <= max ? [(min, max)] : []);

    /// <summary>The union of non-empty ranges given in any order. Sorts the list.</summary>
    public static IntSet Union(List<(long Min, long Max)> parts)
    {
        parts.Sort();
        var merged = new List<(long Min, long Max)>();
        foreach (var (min, max) in parts)
        {
            if (merged.Count > 0 && (Int128)min <= (Int128)merged[^1].Max + 1)
            {
                merged[^1] = (merged[^1].Min, Math.Max(merged[^1].Max, max));
            }
            else
            {
                merged.Add((min, max));
            }
        }

        return new IntSet([.. merged]);
    }

    public IntSet Intersect(IntSet other)
    {
        var common = new List<(long Min, long Max)>();
        for (var (i, j) = (0, 0); i < Ranges.Length && j < other.Ranges.Length;)
        {
            var (mine, theirs) = (Ranges[i], other.Ranges[j]);
            if (mine.Min <= theirs.Max && theirs.Min <= mine.Max)
            {
                common.Add((Math.Max(mine.Min, theirs.Min), Math.Min(mine.Max, theirs.Max)));
            }

            (i, j) = mine.Max < theirs.Max ? (i + 1, j) : (i, j + 1);
        }

        return new IntSet([.. common]);
    }

    /// <summary>The members one by one. A set of several ranges was written out in the file, so it is not large.</summary>
    public IEnumerable<long> Members() =>
        Ranges.SelectMany(range => Enumerable.Range(0, checked((int)(range.Max - range.Min + 1))).Select(step => range.Min + step));
}
