namespace CpEngine.Propagators;

/// <summary>
/// The arithmetic of the four flow-time rules for one machine, on plain numbers.
/// A is the set of jobs that the least counts put on the machine; Extra(k) is the k − |A| shortest jobs that could still join them,
/// treated as new families with no setup.
/// </summary>
internal sealed class FlowTimeBounds
{
    // Constant.
    readonly long[] lengths;
    readonly long[] setups;
    readonly int[] shortestFirst;

    // Scratch: the blocks of A in order of mean processing time, and a trial that adds to them.
    readonly FamilyBlock[] assigned;
    readonly FamilyBlock[] trial;
    int assignedBlocks;

    public FlowTimeBounds(long[] lengths, long[] setups)
    {
        this.lengths = lengths;
        this.setups = setups;
        shortestFirst = [.. Enumerable.Range(0, lengths.Length).OrderBy(family => lengths[family])];
        assigned = new FamilyBlock[lengths.Length];
        trial = new FamilyBlock[2 * lengths.Length];
        Least = new long[lengths.Length];
        Most = new long[lengths.Length];
    }

    /// <summary>The least number of jobs of each family. Call <see cref="Prepare"/> after changing it.</summary>
    public long[] Least { get; }

    /// <summary>The largest number of jobs of each family.</summary>
    public long[] Most { get; }

    /// <summary>|A|.</summary>
    public long AssignedJobs { get; private set; }

    public long LengthOf(int family) => lengths[family];

    /// <summary>Sorts the blocks of A, after which each flow below costs O(F).</summary>
    public void Prepare()
    {
        assignedBlocks = 0;
        AssignedJobs = 0;
        for (int family = 0; family < lengths.Length; family++)
        {
            if (Least[family] > 0)
            {
                assigned[assignedBlocks++] = new FamilyBlock(family, lengths[family], setups[family], Least[family]);
                AssignedJobs += Least[family];
            }
        }

        assigned.AsSpan(0, assignedBlocks).Sort(FamilyBlock.CompareMeans);
    }

    /// <summary>Rule 1: FT(A).</summary>
    public long AssignedFlow() => Sequencing.LeastFlowOfSorted(assigned.AsSpan(0, assignedBlocks));

    /// <summary>Rule 2: FT(A + Extra(<paramref name="jobs"/>)), with all the jobs that could join if there are too few.</summary>
    public long FlowWithExtra(long jobs)
    {
        int size = 0, next = 0;
        long missing = jobs - AssignedJobs;
        foreach (int family in shortestFirst)
        {
            long taken = Math.Min(missing, Most[family] - Least[family]);
            if (taken <= 0)
            {
                continue;
            }

            missing -= taken;
            var extra = new FamilyBlock(family, lengths[family], 0, taken);
            while (next < assignedBlocks && FamilyBlock.CompareMeans(assigned[next], extra) <= 0)
            {
                trial[size++] = assigned[next++];
            }

            trial[size++] = extra;
        }

        while (next < assignedBlocks)
        {
            trial[size++] = assigned[next++];
        }

        return Sequencing.LeastFlowOfSorted(trial.AsSpan(0, size));
    }

    /// <summary>The longest job in Extra(<paramref name="jobs"/>). Only the maxima of shorter families bear on that set's flow.</summary>
    public long LongestExtra(long jobs)
    {
        long missing = jobs - AssignedJobs, longest = 0;
        for (int rank = 0; rank < shortestFirst.Length && missing > 0; rank++)
        {
            int family = shortestFirst[rank];
            missing -= Most[family] - Least[family];
            longest = lengths[family];
        }

        return missing > 0 ? long.MaxValue : longest;
    }

    /// <summary>FT(A with <paramref name="family"/> filled up to <paramref name="count"/> jobs).</summary>
    public long FlowWithFamily(int family, long count)
    {
        var filled = new FamilyBlock(family, lengths[family], setups[family], count);
        bool placed = count == 0;
        int size = 0;
        foreach (var block in assigned.AsSpan(0, assignedBlocks))
        {
            if (!placed && FamilyBlock.CompareMeans(filled, block) <= 0)
            {
                trial[size++] = filled;
                placed = true;
            }

            if (block.Family != family)
            {
                trial[size++] = block;
            }
        }

        if (!placed)
        {
            trial[size++] = filled;
        }

        return Sequencing.LeastFlowOfSorted(trial.AsSpan(0, size));
    }

    /// <summary>Rule 3: the most jobs of a family within a flow; one below its least count if A itself exceeds the flow.</summary>
    public long MostOfFamily(int family, long flow)
    {
        long fits = Least[family] - 1, exceeds = Most[family] + 1;
        for (long count = Most[family]; fits + 1 < exceeds; count = fits + ((exceeds - fits) / 2))
        {
            (fits, exceeds) = FlowWithFamily(family, count) <= flow ? (count, exceeds) : (fits, count);
        }

        return fits;
    }

    /// <summary>Rule 4: the most jobs, up to <paramref name="most"/>, within a flow; below |A| if A itself exceeds the flow.</summary>
    public long MostJobs(long most, long flow)
    {
        long fits = Math.Min(AssignedJobs - 1, most), exceeds = most + 1;
        for (long jobs = most; fits + 1 < exceeds; jobs = fits + ((exceeds - fits) / 2))
        {
            (fits, exceeds) = FlowWithExtra(jobs) <= flow ? (jobs, exceeds) : (fits, jobs);
        }

        return fits;
    }
}
