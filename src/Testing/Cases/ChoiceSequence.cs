namespace CpEngine.Testing.Cases;

/// <summary>
/// The numbers from which a case's arguments are made: random at first, and replayed with edits while shrinking. Smaller numbers and
/// fewer of them make a simpler case, so one shrinker serves every generator (as in Hypothesis: MacIver and Donaldson, 2020).
/// </summary>
/// <param name="replayed">The choices to repeat, with 0 for any beyond them; null to choose at random.</param>
/// <param name="seed">For the random choices.</param>
internal sealed class ChoiceSequence(long[]? replayed, int seed)
{
    readonly Random random = new(seed);

    public List<long> Made { get; } = [];

    /// <summary>For each element of a list: the place of the choice of the list's length, and of the element's own choices.</summary>
    public List<(int Length, Range Choices)> Elements { get; } = [];

    public long UpTo(long max) => Choose(max, random.NextInt64(max + 1));

    /// <summary>Wide domains and long lists test more, so this takes the larger of two tries.</summary>
    public long MostlyLargeUpTo(long max) => Choose(max, Math.Max(random.NextInt64(max + 1), random.NextInt64(max + 1)));

    public bool OneIn(int odds) => Choose(1, random.Next(odds) == 0 ? 1 : 0) == 1;

    public T[] List<T>(int minCount, int maxCount, Func<T> element)
    {
        var length = Made.Count;
        var items = new T[minCount + MostlyLargeUpTo(maxCount - minCount)];
        foreach (ref var item in items.AsSpan())
        {
            var first = Made.Count;
            item = element();
            Elements.Add((length, first..Made.Count));
        }

        return items;
    }

    long Choose(long max, long fresh)
    {
        Made.Add(replayed is null ? fresh : Math.Min(max, replayed.ElementAtOrDefault(Made.Count)));
        return Made[^1];
    }
}
