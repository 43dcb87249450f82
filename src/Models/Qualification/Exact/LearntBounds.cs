namespace CpEngine.Models.Qualification;

/// <summary>
/// Lower bounds on the flow of the rest of a machine's sequence. Each holds for one key (remaining load and previous family)
/// whenever no family has more slack than the bound records.
/// </summary>
internal sealed class LearntBounds(int keys, int families)
{
    /// <summary>At this many words (128 MB) everything is forgotten, which costs time but no correctness.</summary>
    const int MostWords = 1 << 24;

    // An entry is a link to the next of its key, the bound, and a slack for each family. Entry 0 ends a list.
    const int Link = 0;
    const int Bound = 1;
    const int Slacks = 2;

    readonly int[] heads = new int[keys];
    long[] words = new long[1 << 12];
    int used = 1;

    /// <summary>Looks for a bound above <paramref name="limit"/> that applies, and copies its slacks to <paramref name="valid"/>.</summary>
    public bool TryExceed(int key, ReadOnlySpan<long> slacks, long limit, Span<long> valid, out long bound, WorkBudget budget)
    {
        for (int entry = heads[key]; entry != 0; entry = (int)words[entry + Link])
        {
            budget.Spend(2);
            bound = words[entry + Bound];
            if (bound > limit && IsAtMost(slacks, words.AsSpan(entry + Slacks, families)))
            {
                words.AsSpan(entry + Slacks, families).CopyTo(valid);
                return true;
            }
        }

        bound = 0;
        return false;
    }

    /// <summary>Records a bound, and drops those that it makes useless.</summary>
    public void Add(int key, ReadOnlySpan<long> slacks, long bound)
    {
        int free = 0;
        for (int entry = heads[key], previous = 0; entry != 0; entry = (int)words[entry + Link])
        {
            if (words[entry + Bound] > bound || !IsAtMost(words.AsSpan(entry + Slacks, families), slacks))
            {
                previous = entry;
                continue;
            }

            free = entry;
            if (previous == 0)
            {
                heads[key] = (int)words[entry + Link];
            }
            else
            {
                words[previous + Link] = words[entry + Link];
            }
        }

        int added = free != 0 ? free : Allocate();
        words[added + Link] = heads[key];
        words[added + Bound] = bound;
        slacks.CopyTo(words.AsSpan(added + Slacks));
        heads[key] = added;
    }

    static bool IsAtMost(ReadOnlySpan<long> left, ReadOnlySpan<long> right)
    {
        long differences = 0;
        for (int family = 0; family < left.Length; family++)
        {
            differences |= right[family] - left[family];
        }

        return differences >= 0;
    }

    int Allocate()
    {
        int size = Slacks + families;
        if (used + size > MostWords)
        {
            Array.Clear(heads);
            used = 1;
        }
        else if (used + size > words.Length)
        {
            Array.Resize(ref words, 2 * words.Length);
        }

        used += size;
        return used - size;
    }
}
