namespace CpEngine.Propagators;

/// <summary>
/// Numbers the loads of a machine, which say how many jobs of each family it takes, and gives their least flows with
/// setups but no thresholds. The family one past the last stands for a machine that has run nothing yet.
/// </summary>
internal sealed class LoadFlows
{
    /// <summary>
    /// Tables of more states than this are not worth their memory: few of their loads are ever settled.
    /// </summary>
    const int MostStates = 1 << 19;

    /// <summary>Searches recurse this deep at most.</summary>
    const int MostJobs = 200;

    readonly FamilyBlock[] families;
    readonly int[] strides;

    /// <summary>By state; 0 until asked for.</summary>
    readonly long[] flows;

    /// <param name="families">Each family's length, which is positive, its setup and its greatest count.</param>
    public LoadFlows(FamilyBlock[] families)
    {
        (this.families, strides) = (families, new int[families.Length]);
        var loads = 1;
        foreach (var (family, block) in families.Index())
        {
            (strides[family], loads) = (loads, loads * (int)(block.Count + 1));
        }

        flows = new long[loads * (families.Length + 1)];
    }

    /// <summary>Above any flow that a model can hold.</summary>
    public static long Infinite => Limits.MaxValue + 1;

    /// <summary>The number of pairs of a load and a previous family.</summary>
    public int StateCount => flows.Length;

    public static bool Suits(FamilyBlock[] families) => families.Sum(family => family.Count) <= MostJobs
        && families.Aggregate(families.Length + 1.0, (states, family) => states * (family.Count + 1)) <= MostStates;

    public int LoadOf(ReadOnlySpan<long> counts)
    {
        var load = 0;
        for (var family = 0; family < strides.Length; family++)
        {
            load += (int)counts[family] * strides[family];
        }

        return load;
    }

    public int Without(int load, int family) => load - strides[family];

    public int StateOf(int load, int previous) => (load * (families.Length + 1)) + previous;

    /// <summary>On a machine that has run nothing it is 0, since any family may go first.</summary>
    public long SetupBetween(int previous, int family) =>
        previous == family || previous == families.Length ? 0 : families[family].Setup;

    public long Duration(int previous, int family) => SetupBetween(previous, family) + families[family].Length;

    /// <summary>The least flow of a load that follows a job of a family, counted from that job's end.</summary>
    public long Least(int load, int previous) =>
        flows[StateOf(load, previous)] is var known && (known > 0 || load == 0) ? known : Compute(load, previous);

    /// <summary>
    /// Each family forms one block, and only the previous family's may leave the order of mean lengths.
    /// </summary>
    long Compute(int load, int previous)
    {
        Span<FamilyBlock> blocks = stackalloc FamilyBlock[families.Length];
        var size = 0;
        for (var family = 0; family < families.Length; family++)
        {
            if (load / strides[family] % (families[family].Count + 1) is > 0 and var count)
            {
                blocks[size++] = families[family] with { Family = family, Count = count };
            }
        }

        blocks = blocks[..size];
        blocks.Sort(FamilyBlock.CompareMeans);
        return flows[StateOf(load, previous)] =
            Sequencing.LeastFlowOfSorted(blocks, after: previous == families.Length ? null : previous);
    }
}
