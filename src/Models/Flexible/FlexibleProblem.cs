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

    /// <summary>The terms of each job, as given to <see cref="WithTerms"/>; empty if none were.</summary>
    public ImmutableArray<JobTerms> Terms => ScaledTerms?.Given ?? [];

    internal ShopTerms? ScaledTerms { get; private init; }

    /// <summary>The name of the job at an index, or else its number counted from 1.</summary>
    public string JobName(int job) => jobNames[job];

    /// <summary>The name of the machine at an index, or else that index.</summary>
    public string MachineName(int machine) => machineNames[machine];

    /// <summary>
    /// Creates a flexible shop from a table with a row for each operation, those of a job in route order.
    /// </summary>
    /// <exception cref="InvalidProblemException">
    /// A name is blank, an operation has no choice, or a duration is negative or has too many digits.
    /// </exception>
    public static FlexibleProblem FromRows(
        IEnumerable<(string Job, IEnumerable<(string Machine, decimal Duration)> Choices)> rows)
    {
        var steps = Require.List(rows, nameof(rows));
        var (choices, rowOf) = (new List<(string, string, decimal)>(), new List<int>());
        foreach (var (index, (job, options)) in steps.Index())
        {
            choices.AddRange((options ?? []).Select(option => (job, option.Machine, option.Duration)));
            rowOf.AddRange(choices.Count > rowOf.Count
                ? Enumerable.Repeat(index, choices.Count - rowOf.Count)
                : throw new InvalidProblemException($"An operation of job '{job}' has no machine to run on.", index));
        }

        try
        {
            var table = new ShopRows(choices);
            (string Job, List<Operation> Step)[] operations =
                [.. steps.Select(step => (step.Job, new List<Operation>()))];
            for (var i = 0; i < rowOf.Count; i++)
            {
                operations[rowOf[i]].Step.Add(table.Operations[i].Operation);
            }

            var routes = ShopRows.Routes(operations);
            return new FlexibleProblem(routes.Values, routes.Keys, table.MachineNames) { Scale = table.Scale };
        }
        catch (InvalidProblemException error) when (error.Index is { } choice)
        {
            throw new InvalidProblemException(error.Message, rowOf[choice]);
        }
    }

    /// <inheritdoc cref="JobShopProblem.WithTerms"/>
    public FlexibleProblem WithTerms(IEnumerable<JobTerms> terms)
    {
        var scaled = new ShopTerms(terms, jobNames, Scale);
        var jobs = Jobs.Select(route => route.Select(step => step.Select(choice => scaled.Rescale(choice, Scale))));
        return new FlexibleProblem(jobs, jobNames.Names, machineNames.Names)
        {
            Scale = scaled.Scale,
            ScaledTerms = scaled
        };
    }

    /// <summary>The same durations, read in another scale. It has no terms.</summary>
    internal FlexibleProblem InScale(DecimalScale scale) => new(
        Jobs.Select(route => route.Select(step => step.AsEnumerable())), jobNames.Names, machineNames.Names)
    {
        Scale = scale,
    };

    static ImmutableArray<ImmutableArray<Operation>> CopyRoute(IEnumerable<IEnumerable<Operation>> route) =>
        [.. route.Select(choices => choices?.ToImmutableArray() ?? [])];
}
