namespace CpEngine.LocalSearch;

/// <summary>Turns any priorities into a list in which each task follows its predecessors, in linear time.</summary>
internal sealed class TaskSorter(TaskNetwork network)
{
    const int DigitBits = 8;

    readonly int[] counts = new int[(1 << DigitBits) + 1];
    int[] order = new int[network.TaskCount];
    int[] spare = new int[network.TaskCount];

    /// <summary>The caller writes a key for each task here; the least goes first. Sorting changes them.</summary>
    public long[] Keys { get; } = new long[network.TaskCount];

    /// <summary>The tasks by start. The list is valid until the next sort.</summary>
    public int[] ByStart(Timetable timetable)
    {
        // Among equal starts a task of length 0 goes first, as it does on a machine.
        for (int task = 0; task < Keys.Length; task++)
        {
            long length = network.Modes[timetable.Mode[task]].Length;
            Keys[task] = (2 * (timetable.End[task] - length)) + Math.Sign(length);
        }

        return Sort(network.Order);
    }

    /// <summary>The tasks by start, given a timetable of the mirrored network.</summary>
    public int[] ByMirroredStart(Timetable mirrored)
    {
        for (int task = 0; task < Keys.Length; task++)
        {
            Keys[task] = -mirrored.End[task];
        }

        return Sort(network.Order);
    }

    /// <summary>
    /// The tasks by <see cref="Keys"/>, each raised to those of its predecessors. Ties stay as in <paramref name="ties"/>, which must
    /// respect the precedences. The list is valid until the next sort.
    /// </summary>
    public int[] Sort(int[] ties)
    {
        long least = long.MaxValue, most = long.MinValue;
        long[] keys = Keys;
        foreach (int task in ties)
        {
            long key = keys[task];
            foreach (var arc in network.Predecessors[task])
            {
                key = Math.Max(key, keys[arc.Task]);
            }

            keys[task] = key;
            least = Math.Min(least, key);
            most = Math.Max(most, key);
        }

        ties.CopyTo(order, 0);
        for (int shift = 0; shift < 64 && (ulong)(most - least) >> shift != 0; shift += DigitBits)
        {
            SortByDigit(least, shift);
        }

        return order;
    }

    void SortByDigit(long least, int shift)
    {
        const int Mask = (1 << DigitBits) - 1;
        long[] keys = Keys;
        Array.Clear(counts);
        foreach (long key in keys)
        {
            counts[(int)(((key - least) >> shift) & Mask) + 1]++;
        }

        for (int digit = 1; digit < counts.Length; digit++)
        {
            counts[digit] += counts[digit - 1];
        }

        foreach (int task in order)
        {
            spare[counts[(int)(((keys[task] - least) >> shift) & Mask)]++] = task;
        }

        (order, spare) = (spare, order);
    }
}
