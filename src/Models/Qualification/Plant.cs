namespace CpEngine.Models.Qualification;

/// <summary>
/// A qualification problem as plain arrays, indexed by family. The jobs of a family are identical, so only their number is kept.
/// </summary>
internal sealed class Plant
{
    /// <summary>Stands for the previous family on a machine that has run nothing yet.</summary>
    public const int NoFamily = -1;

    public Plant(int[] counts, long[] lengths, long[] thresholds, long[] setups, int[][] familiesOn)
    {
        Counts = counts;
        Lengths = lengths;
        Thresholds = thresholds;
        Setups = setups;
        FamiliesOn = familiesOn;
        MachinesFor =
            [.. Enumerable.Range(0, Families).Select(f => Enumerable.Range(0, Machines).Where(m => familiesOn[m].Contains(f)).ToArray())];
        Jobs = counts.Sum();
        Qualifications = familiesOn.Sum(families => families.Length);
        Horizon = Enumerable.Range(0, Families).Sum(f => checked(counts[f] * (lengths[f] + setups[f])));
    }

    public int[] Counts { get; }

    public long[] Lengths { get; }

    public long[] Thresholds { get; }

    public long[] Setups { get; }

    /// <summary>The families that each machine is qualified for.</summary>
    public int[][] FamiliesOn { get; }

    /// <summary>The machines that are qualified for each family.</summary>
    public int[][] MachinesFor { get; }

    public int Jobs { get; }

    public int Families => Counts.Length;

    public int Machines => FamiliesOn.Length;

    /// <summary>The number of qualified pairs of family and machine.</summary>
    public int Qualifications { get; }

    /// <summary>No machine ends later than this without idle time.</summary>
    public long Horizon { get; }

    /// <summary>A family with no jobs takes no part, so no machine is qualified for it.</summary>
    public static Plant Of(QualificationProblem problem)
    {
        var families = problem.Families;
        int[] FamiliesOn(int machine) =>
            [.. Enumerable.Range(0, families.Length).Where(f => problem.JobCounts[f] > 0 && families[f].Machines.Contains(machine))];

        return new Plant(
            [.. problem.JobCounts],
            [.. families.Select(family => family.Duration)],
            [.. families.Select(family => family.Threshold)],
            [.. families.Select(family => family.Setup)],
            [.. Enumerable.Range(0, problem.MachineCount).Select(FamiliesOn)]);
    }

    public bool IsQualified(int family, int machine) => Array.IndexOf(MachinesFor[family], machine) >= 0;

    /// <summary>The wait before a job of <paramref name="family"/> that follows one of <paramref name="previous"/>.</summary>
    public long SetupBetween(int previous, int family) => previous == NoFamily || previous == family ? 0 : Setups[family];
}
