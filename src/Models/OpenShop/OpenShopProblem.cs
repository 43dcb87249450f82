using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>An open shop: each job visits every machine once, in any order. Jobs and machines do one operation at a time.</summary>
/// <remarks>The task of job j on machine m has the number j × <see cref="MachineCount"/> + m.</remarks>
/// <example><code>new OpenShopProblem([[3, 2], [1, 4]])</code></example>
public sealed class OpenShopProblem : SchedulingProblem
{
    readonly NameList jobNames;
    readonly NameList machineNames;

    /// <summary>Creates an open shop from its matrix of durations.</summary>
    /// <param name="durations">A row for each job, with a duration for each machine; 0 where the job has nothing to do.</param>
    /// <param name="jobNames">A name for each job.</param>
    /// <param name="machineNames">A name for each machine.</param>
    /// <exception cref="InvalidProblemException">A duration is negative, the rows differ in length, or a name is repeated.</exception>
    public OpenShopProblem(
        IEnumerable<IEnumerable<long>> durations, IEnumerable<string>? jobNames = null, IEnumerable<string>? machineNames = null)
    {
        Durations = [.. Require.List(durations, nameof(durations)).Select(row => row.ToImmutableArray())];
        this.jobNames = NameList.OfJobs(jobNames, JobCount);
        this.machineNames = NameList.OfMachines(machineNames, Durations.IsEmpty ? -1 : Durations[0].Length - 1);
        var total = 0L;
        for (var job = 0; job < JobCount; job++)
        {
            var row = Durations[job];
            if (row.Length != MachineCount)
            {
                throw new InvalidProblemException($"Job '{JobName(job)}' has {row.Length} durations for {MachineCount} machines.", job);
            }

            for (var machine = 0; machine < row.Length; machine++)
            {
                new Operation(machine, row[machine]).Check(this.jobNames, job, machine, MachineCount);
                Require.Accumulate(ref total, row[machine]);
            }
        }
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.OpenShop;

    /// <inheritdoc/>
    public override int TaskCount => JobCount * MachineCount;

    /// <summary>The durations, by job and then by machine.</summary>
    public ImmutableArray<ImmutableArray<long>> Durations { get; }

    /// <summary>The number of jobs.</summary>
    public int JobCount => Durations.Length;

    /// <summary>The number of machines.</summary>
    public int MachineCount => machineNames.Count;

    /// <summary>The name of the job at an index, or else its number counted from 1.</summary>
    public string JobName(int job) => jobNames[job];

    /// <summary>The name of the machine at an index, or else that index.</summary>
    public string MachineName(int machine) => machineNames[machine];
}
