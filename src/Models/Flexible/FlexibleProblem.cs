using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>A flexible job shop: a job shop in which each operation has a choice of machines, each with its own duration.</summary>
/// <remarks>Tasks are numbered job by job, in route order.</remarks>
/// <example>
/// One job, whose first operation takes 3 on machine 0 or 5 on machine 1:
/// <code>new FlexibleProblem([[[new(0, 3), new(1, 5)], [new(1, 2)]]])</code>
/// </example>
public sealed class FlexibleProblem : SchedulingProblem
{
    readonly NameList jobNames;
    readonly NameList machineNames;

    /// <summary>Creates a flexible job shop from its routes.</summary>
    /// <param name="jobs">For each job its operations in route order, and for each operation its alternatives.</param>
    /// <param name="jobNames">A name for each job.</param>
    /// <param name="machineNames">A name for each machine.</param>
    /// <exception cref="InvalidProblemException">
    /// An operation has no alternative, a duration is negative, a machine does not exist, or a name is repeated.
    /// </exception>
    public FlexibleProblem(
        IEnumerable<IEnumerable<IEnumerable<Operation>>> jobs,
        IEnumerable<string>? jobNames = null,
        IEnumerable<string>? machineNames = null)
    {
        Jobs = [.. Require.List(jobs, nameof(jobs)).Select(CopyRoute)];
        var machinesInUse = Jobs.SelectMany(route => route).SelectMany(choices => choices).Select(choice => choice.Machine);
        this.jobNames = NameList.OfJobs(jobNames, Jobs.Length);
        this.machineNames = NameList.OfMachines(machineNames, machinesInUse.Append(-1).Max());
        var total = 0L;
        for (var job = 0; job < Jobs.Length; job++)
        {
            for (var step = 0; step < Jobs[job].Length; step++)
            {
                if (Jobs[job][step].IsEmpty)
                {
                    throw new InvalidProblemException($"Operation {step + 1} of job '{JobName(job)}' has no machine to run on.", job);
                }

                foreach (var choice in Jobs[job][step])
                {
                    choice.Check(this.jobNames, job, step, MachineCount);
                    Require.Accumulate(ref total, choice.Duration);
                }
            }

            TaskCount += Jobs[job].Length;
        }
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.Flexible;

    /// <inheritdoc/>
    public override int TaskCount { get; }

    /// <summary>The alternatives, by job and then by operation in route order.</summary>
    public ImmutableArray<ImmutableArray<ImmutableArray<Operation>>> Jobs { get; }

    /// <summary>The number of machines.</summary>
    public int MachineCount => machineNames.Count;

    /// <summary>The name of the job at an index, or else its number counted from 1.</summary>
    public string JobName(int job) => jobNames[job];

    /// <summary>The name of the machine at an index, or else that index.</summary>
    public string MachineName(int machine) => machineNames[machine];

    static ImmutableArray<ImmutableArray<Operation>> CopyRoute(IEnumerable<IEnumerable<Operation>> route) =>
        [.. route.Select(choices => choices?.ToImmutableArray() ?? [])];
}
