using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>A family of identical jobs in a <see cref="QualificationProblem"/>.</summary>
/// <param name="Duration">How long each of its jobs takes.</param>
/// <param name="Threshold">The longest time between two of its starts on a machine that keeps the machine qualified.</param>
/// <param name="Setup">How long one of its jobs waits after a job of another family.</param>
/// <param name="Machines">The machines, numbered from 0, that are qualified for it at time 0.</param>
public sealed record JobFamily(long Duration, long Threshold, long Setup, ImmutableArray<int> Machines);

/// <summary>Families of jobs on parallel machines, which lose their qualification for a family that they do not run often enough.</summary>
/// <remarks>A family with no jobs takes no part: it has no qualifications to lose.</remarks>
/// <example><code>
/// new QualificationProblem(machineCount: 2, [new(Duration: 9, Threshold: 25, Setup: 1, Machines: [0, 1])], familyOf: [0, 0, 0])
/// </code></example>
public sealed class QualificationProblem : SchedulingProblem
{
    /// <summary>Creates the problem.</summary>
    /// <param name="machineCount">The number of machines.</param>
    /// <param name="families">The families.</param>
    /// <param name="familyOf">Each job's family, numbered from 0.</param>
    /// <exception cref="InvalidProblemException">
    /// A number is negative, a machine or family does not exist, or a family has jobs but no machine.
    /// </exception>
    public QualificationProblem(int machineCount, IEnumerable<JobFamily> families, IEnumerable<int> familyOf)
    {
        MachineCount = machineCount is >= 0 and <= Require.MaxMachines
            ? machineCount
            : throw new InvalidProblemException($"The number of machines must be from 0 to {Require.MaxMachines}, not {machineCount}.");
        Families = Require.List(families, nameof(families));
        FamilyOf = Require.List(familyOf, nameof(familyOf));
        JobCounts = CountJobs();
        for (var family = 0; family < Families.Length; family++)
        {
            Check(family);
        }

        var total = 0L;
        foreach (var family in FamilyOf)
        {
            Require.Accumulate(ref total, Families[family].Duration + Families[family].Setup);
        }
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.Qualification;

    /// <inheritdoc/>
    public override int TaskCount => FamilyOf.Length;

    /// <summary>The number of machines.</summary>
    public int MachineCount { get; }

    /// <summary>The families.</summary>
    public ImmutableArray<JobFamily> Families { get; }

    /// <summary>Each job's family, as an index into <see cref="Families"/>.</summary>
    public ImmutableArray<int> FamilyOf { get; }

    /// <summary>The number of jobs in each family.</summary>
    internal ImmutableArray<int> JobCounts { get; }

    ImmutableArray<int> CountJobs()
    {
        var counts = new int[Families.Length];
        for (var job = 0; job < FamilyOf.Length; job++)
        {
            if ((uint)FamilyOf[job] >= (uint)counts.Length)
            {
                throw new InvalidProblemException(
                    $"Job {job + 1} is of family {FamilyOf[job]}, but families are numbered from 0 to {counts.Length - 1}.");
            }

            counts[FamilyOf[job]]++;
        }

        return [.. counts];
    }

    void Check(int index)
    {
        var (duration, threshold, setup, machines) = Families[index];
        var owner = $"Family {index}";
        Require.Amount(duration, owner, "duration", index);
        Require.Amount(threshold, owner, "threshold", index);
        Require.Amount(setup, owner, "setup", index);
        if (machines.IsDefault || (machines.IsEmpty && JobCounts[index] > 0))
        {
            throw new InvalidProblemException($"{owner} has {JobCounts[index]} jobs but no qualified machine.", index);
        }

        if (machines.Any(machine => (uint)machine >= (uint)MachineCount) || machines.Distinct().Count() < machines.Length)
        {
            throw new InvalidProblemException($"{owner} must list different machines, numbered from 0 to {MachineCount - 1}.", index);
        }
    }
}
