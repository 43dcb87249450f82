using System.Numerics;

namespace CpEngine.Models.Qualification;

/// <summary>
/// Numbers every load, which is a count of jobs for each family, and tabulates its least flow on one machine with thresholds ignored.
/// Loads are numbered in mixed radix, so taking one load from another subtracts their numbers; the empty load is 0.
/// </summary>
internal sealed class LoadTable
{
    /// <summary>Keeps the tables of the exact search within about 150 MB.</summary>
    const long MostEntries = 6_000_000;

    /// <summary>Bounds the depth of the searches, which recurse on jobs and on machines.</summary>
    const int MostJobs = 400;
    const int MostMachines = 32;

    /// <summary>Leaves room in a long for sums of flows and multipliers.</summary>
    const long LongestTime = 1L << 36;

    readonly Plant plant;
    readonly int[] strides;
    readonly int[] shifts;
    readonly ulong[] masks;
    readonly ulong guards;

    // A load's counts in bit fields, each with a spare bit above it, so that one subtraction compares all families.
    readonly ulong[] packed;

    // The least flow of a load that follows a job of some family, counted from that job's end; and of a load that runs first.
    readonly long[] flowAfter;
    readonly long[] flowAlone;

    public LoadTable(Plant plant)
    {
        this.plant = plant;
        strides = new int[plant.Families];
        shifts = new int[plant.Families];
        masks = new ulong[plant.Families];
        int shift = 0;
        Size = 1;
        for (int family = 0; family < plant.Families; family++)
        {
            int bits = BitsFor(plant.Counts[family]);
            (strides[family], shifts[family], masks[family]) = (Size, shift, (1UL << bits) - 1);
            guards |= 1UL << (shift + bits);
            Size *= plant.Counts[family] + 1;
            shift += bits + 1;
        }

        packed = new ulong[Size];
        flowAfter = new long[Size * plant.Families];
        flowAlone = new long[Size];
    }

    public int Size { get; }

    /// <summary>The load of all the jobs.</summary>
    public int Full => Size - 1;

    /// <summary>Whether the plant is small enough to tabulate.</summary>
    public static bool Suits(Plant plant) =>
        plant.Jobs <= MostJobs && plant.Machines <= MostMachines && plant.Horizon <= LongestTime
        && plant.Counts.Sum(count => BitsFor(count) + 1) <= 64
        && plant.Counts.Aggregate(1.0, (size, count) => size * (count + 1)) * Math.Max(plant.Families, plant.Machines) <= MostEntries;

    /// <summary>
    /// Fills the table. A job delays itself and all that follow it, so its share of the flow depends only on how many remain.
    /// </summary>
    public IEnumerable<Pause> Fill(WorkBudget budget)
    {
        for (int load = 1; load < Size; load++)
        {
            Fill(load);
            budget.Spend(3 * plant.Families);
            if (budget.IsSpent)
            {
                yield return default;
            }
        }
    }

    public int Count(int load, int family) => (int)((packed[load] >> shifts[family]) & masks[family]);

    public int Jobs(int load)
    {
        int jobs = 0;
        for (int family = 0; family < strides.Length; family++)
        {
            jobs += Count(load, family);
        }

        return jobs;
    }

    /// <summary>The load with one job fewer.</summary>
    public int Without(int load, int family) => load - strides[family];

    public ulong Packed(int load) => packed[load];

    /// <summary>The bits of a packed load that belong to the given families.</summary>
    public ulong FieldsOf(IEnumerable<int> families) =>
        families.Aggregate(0UL, (fields, family) => fields | (masks[family] << shifts[family]));

    /// <summary>Whether one packed load has no more of any family than another.</summary>
    public bool IsPartOf(ulong part, ulong whole) => (((whole | guards) - part) & guards) == guards;

    /// <summary>The least flow of a load after a job of <paramref name="previous"/>, thresholds ignored.</summary>
    public long RelaxedFlow(int load, int previous) =>
        previous == Plant.NoFamily ? flowAlone[load] : flowAfter[(load * strides.Length) + previous];

    static int BitsFor(int count) => 32 - BitOperations.LeadingZeroCount((uint)count);

    void Fill(int load)
    {
        ulong counts = packed[load - 1];
        int digit = 0;
        for (; Count(load - 1, digit) == plant.Counts[digit]; digit++)
        {
            counts &= ~(masks[digit] << shifts[digit]);
        }

        packed[load] = counts + (1UL << shifts[digit]);

        int jobs = Jobs(load);
        var row = flowAfter.AsSpan(load * strides.Length, strides.Length);
        long alone = long.MaxValue, afterSetup = long.MaxValue;
        for (int first = 0; first < row.Length; first++)
        {
            row[first] = long.MaxValue;
            if (Count(load, first) > 0)
            {
                row[first] = (jobs * plant.Lengths[first]) + RelaxedFlow(Without(load, first), first);
                alone = Math.Min(alone, row[first]);
                afterSetup = Math.Min(afterSetup, row[first] + (jobs * plant.Setups[first]));
            }
        }

        flowAlone[load] = alone;
        foreach (ref long flow in row)
        {
            flow = Math.Min(flow, afterSetup);
        }
    }
}
