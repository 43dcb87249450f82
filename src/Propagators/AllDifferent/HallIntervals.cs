namespace CpEngine.Propagators;

/// <summary>
/// Finds the Hall intervals of a family of ranges: stretches of values that the ranges inside them use up.
/// Ranges are taken by ascending maximum and each is given its lowest free value, which costs O(n log n) in all
/// (after López-Ortiz, Quimper, Tromp and van Beek, 2003).
/// </summary>
internal sealed class HallIntervals(int size)
{
    readonly int[] byMin = [.. Enumerable.Range(0, size)];
    readonly int[] byMax = [.. Enumerable.Range(0, size)];
    readonly long[] keys = new long[size];

    // The values that get used do not depend on the order of the ranges, so only they have a slot.
    // After each run of them comes one slot that stays free, and slot 0 stays free too.
    readonly long[] slotValue = new long[(2 * size) + 2];
    readonly int[] owner = new int[(2 * size) + 2];
    readonly int[] freeAbove = new int[(2 * size) + 2];
    readonly int[] freeBelow = new int[(2 * size) + 2];

    // For each range, the slot of its minimum.
    readonly int[] home = new int[size];

    // The maximal Hall intervals so far, ascending.
    readonly int[] hallFirst = new int[size];
    readonly int[] hallLast = new int[size];
    int hallCount;
    int placed;

    /// <summary>Starts a sweep. The two arrays must stay as they are until it ends.</summary>
    public void Start(long[] min, long[] max)
    {
        Sort(byMin, min);
        Sort(byMax, max);
        var (last, cursor) = (0, 1);
        foreach (var range in byMin)
        {
            if (last > 0 && min[range] > slotValue[last] + 1)
            {
                slotValue[last + 1] = slotValue[last] + 1;
                last++;
            }

            slotValue[last + 1] = last == 0 ? min[range] : Math.Max(min[range], slotValue[last] + 1);
            last++;
            while (slotValue[cursor] < min[range])
            {
                cursor++;
            }

            home[range] = cursor;
        }

        for (var slot = 0; slot <= last + 1; slot++)
        {
            freeAbove[slot] = freeBelow[slot] = slot;
        }

        (hallCount, placed) = (0, 0);
    }

    /// <summary>
    /// Finds the next range whose minimum lies in a Hall interval of other ranges, and so must move past it.
    /// If its maximum lies there too, the family has no distinct values, and the sweep must not go on.
    /// </summary>
    public bool TryNext(long[] max, out int range, out int lastSlot)
    {
        while (placed < size)
        {
            range = byMax[placed++];
            var found = Array.BinarySearch(hallFirst, 0, hallCount, home[range]);
            found = found >= 0 ? found : ~found - 1;
            lastSlot = found >= 0 ? hallLast[found] : 0;
            Place(range, max[range]);
            if (lastSlot >= home[range])
            {
                return true;
            }
        }

        (range, lastSlot) = (0, 0);
        return false;
    }

    /// <summary>The smallest Hall interval that holds a range's minimum and ends at the slot found, with the ranges that fill it.</summary>
    public ReadOnlySpan<int> Members(int range, int lastSlot, out long low, out long high)
    {
        var first = home[range];
        for (var slot = lastSlot; slot >= first; slot--)
        {
            first = Math.Min(first, home[owner[slot]]);
        }

        (low, high) = (slotValue[first], slotValue[lastSlot]);
        return owner.AsSpan(first..(lastSlot + 1));
    }

    static int Find(int[] links, int slot)
    {
        while (links[slot] != slot)
        {
            slot = links[slot] = links[links[slot]];
        }

        return slot;
    }

    void Place(int range, long max)
    {
        var slot = Find(freeAbove, home[range]);
        (owner[slot], freeAbove[slot], freeBelow[slot]) = (range, slot + 1, slot - 1);
        var last = Find(freeAbove, slot) - 1;
        if (slotValue[last] != max)
        {
            return;
        }

        var first = Find(freeBelow, slot) + 1;
        while (hallCount > 0 && hallFirst[hallCount - 1] >= first)
        {
            hallCount--;
        }

        (hallFirst[hallCount], hallLast[hallCount]) = (first, last);
        hallCount++;
    }

    void Sort(int[] order, long[] values)
    {
        for (var i = 0; i < size; i++)
        {
            keys[i] = values[order[i]];
        }

        Array.Sort(keys, order);
    }
}
