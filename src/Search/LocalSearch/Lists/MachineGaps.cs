namespace CpEngine.LocalSearch;

/// <summary>The idle stretches of one machine, in order of time, while a schedule is built.</summary>
internal sealed class MachineGaps
{
    /// <summary>A task that fits none of this many gaps goes last, which keeps a pass near-linear on a fragmented machine.</summary>
    const int MostGapsTried = 256;

    const int NoFamily = -1;

    Gap[] gaps = new Gap[8];
    int count;
    SetupTable? setups;

    /// <summary>Begins a schedule under the given setups.</summary>
    public void Clear(SetupTable? table)
    {
        setups = table;
        gaps[0] = new(TaskNetwork.Never, TaskNetwork.Forever, NoFamily, NoFamily);
        count = 1;
    }

    /// <summary>The earliest start from <paramref name="from"/> on at which the task fits.</summary>
    public long Fit(long from, long length, int family)
    {
        int first = FirstEndingFrom(from + length);
        int limit = Math.Min(count - 1, first + MostGapsTried);
        for (int i = first; i < limit; i++)
        {
            ref var gap = ref gaps[i];
            long start = Math.Max(from, gap.Start + Setup(gap.FamilyBefore, family));
            if (start + length + Setup(family, gap.FamilyAfter) <= gap.End)
            {
                return start;
            }
        }

        ref var last = ref gaps[count - 1];
        return Math.Max(from, last.Start + Setup(last.FamilyBefore, family));
    }

    /// <summary>Occupies a stretch that <see cref="Fit"/> found.</summary>
    public void Take(long start, long end, int family)
    {
        int index = FirstEndingFrom(end);
        var gap = gaps[index];
        bool before = gap.Start < start, after = end < gap.End;
        if (before && after)
        {
            if (count == gaps.Length)
            {
                Array.Resize(ref gaps, 2 * count);
            }

            Array.Copy(gaps, index + 1, gaps, index + 2, count++ - index - 1);
        }
        else if (!before && !after)
        {
            Array.Copy(gaps, index + 1, gaps, index, --count - index);
        }

        if (before)
        {
            gaps[index++] = gap with { End = start, FamilyAfter = family };
        }

        if (after)
        {
            gaps[index] = gap with { Start = end, FamilyBefore = family };
        }
    }

    long Setup(int from, int to) => setups is null || from == NoFamily || to == NoFamily ? 0 : setups[from, to];

    int FirstEndingFrom(long time)
    {
        int low = 0, high = count - 1;
        if (high == 0 || gaps[high - 1].End < time)
        {
            return high;
        }

        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (gaps[middle].End < time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    readonly record struct Gap(long Start, long End, int FamilyBefore, int FamilyAfter);
}
