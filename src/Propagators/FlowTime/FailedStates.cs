namespace CpEngine.Propagators;

/// <summary>
/// Lower bounds on the flow of the rest of a machine's schedule. Each holds for one state, with at most some leeway.
/// </summary>
internal sealed class FailedStates(int states, int families)
{
    /// <summary>At this many words (16 MB) everything is forgotten, which costs only time.</summary>
    const int MostWords = 1 << 21;

    // An entry is a link to the next of its state, the bound, and the leeway. A link of 0 ends the list.
    const int Link = 0, Bound = 1, Kept = 2, Amounts = 3;

    readonly int[] heads = new int[states];
    readonly int width = families + 2;
    long[] words = new long[1 << 10];
    int used = 1;

    /// <summary>
    /// Looks for a bound above a limit that applies, and copies its leeway to <paramref name="valid"/>.
    /// </summary>
    public bool TryFind(int state, Leeway leeway, long limit, Leeway valid, out long bound, out int visits)
    {
        visits = 0;
        for (var entry = heads[state]; entry != 0; entry = (int)words[entry + Link], visits++)
        {
            bound = words[entry + Bound];
            if (bound > limit && IsWithin(leeway.Amounts, leeway.Kept, AmountsOf(entry), words[entry + Kept]))
            {
                AmountsOf(entry).CopyTo(valid.Amounts);
                valid.Kept = words[entry + Kept];
                return true;
            }
        }

        bound = 0;
        return false;
    }

    /// <summary>Records a bound, and drops those that it makes useless.</summary>
    public void Add(int state, Leeway valid, long bound)
    {
        var free = 0;
        for (int entry = heads[state], previous = 0; entry != 0; entry = (int)words[entry + Link])
        {
            if (words[entry + Bound] > bound
                || !IsWithin(AmountsOf(entry), words[entry + Kept], valid.Amounts, valid.Kept))
            {
                previous = entry;
            }
            else if (previous == 0)
            {
                (free, heads[state]) = (entry, (int)words[entry + Link]);
            }
            else
            {
                (free, words[previous + Link]) = (entry, words[entry + Link]);
            }
        }

        var added = free != 0 ? free : Allocate();
        (words[added + Link], words[added + Bound], words[added + Kept]) = (heads[state], bound, valid.Kept);
        valid.Amounts.CopyTo(AmountsOf(added));
        heads[state] = added;
    }

    static bool IsWithin(ReadOnlySpan<long> amounts, long kept, ReadOnlySpan<long> most, long leastKept)
    {
        var differences = -(leastKept & ~kept);
        for (var i = 0; i < amounts.Length; i++)
        {
            differences |= most[i] - amounts[i];
        }

        return differences >= 0;
    }

    Span<long> AmountsOf(int entry) => words.AsSpan(entry + Amounts, width);

    int Allocate()
    {
        var size = Amounts + width;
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
