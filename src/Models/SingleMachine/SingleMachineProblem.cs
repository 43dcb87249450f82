using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>A job of a <see cref="SingleMachineProblem"/>, in the user's units.</summary>
/// <param name="Name">A name that no other job has.</param>
/// <param name="Duration">How long it takes.</param>
/// <param name="Release">Its earliest start.</param>
/// <param name="Due">The time after which it is tardy; null if it never is.</param>
/// <param name="Weight">What a unit of its completion time or tardiness costs.</param>
public sealed record SingleMachineJob(string Name, decimal Duration, decimal Release = 0, decimal? Due = null, decimal Weight = 1);

/// <summary>Jobs that run one at a time on one machine, with release dates, soft due dates and weights.</summary>
/// <example><code>new SingleMachineProblem([new("cut", 5, Release: 2, Due: 10), new("weld", 1.5m)])</code></example>
public sealed class SingleMachineProblem : SchedulingProblem
{
    /// <summary>Creates the problem, and scales its decimals to integers exactly.</summary>
    /// <exception cref="InvalidProblemException">
    /// A name is repeated, a duration, release or weight is negative, or a number has too many digits.
    /// </exception>
    public SingleMachineProblem(IEnumerable<SingleMachineJob> jobs)
    {
        Jobs = Require.List(jobs, nameof(jobs));
        Require.DistinctNames(Jobs.Select(job => job.Name), "job");
        var columns = new JobColumns<SingleMachineJob>(Jobs, job => job.Name);
        Scale = columns.ScaleOf(job => job.Duration, job => job.Release, job => job.Due);
        WeightScale = columns.ScaleOf(job => job.Weight);
        Durations = columns.Summands(Scale, "duration", job => job.Duration);
        Releases = columns.Amounts(Scale, "release", job => job.Release);
        Dues = columns.OptionalTimes(Scale, "due date", job => job.Due);
        Weights = columns.Summands(WeightScale, "weight", job => job.Weight);
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.SingleMachine;

    /// <inheritdoc/>
    public override int TaskCount => Jobs.Length;

    /// <summary>The jobs, as they were given.</summary>
    public ImmutableArray<SingleMachineJob> Jobs { get; }

    /// <summary>Each job's duration, in engine units.</summary>
    internal ImmutableArray<long> Durations { get; }

    /// <summary>Each job's release date, in engine units.</summary>
    internal ImmutableArray<long> Releases { get; }

    /// <summary>Each job's due date, if it has one, in engine units.</summary>
    internal ImmutableArray<long?> Dues { get; }

    /// <summary>Each job's weight, on <see cref="WeightScale"/>.</summary>
    internal ImmutableArray<long> Weights { get; }

    /// <summary>Converts between the user's weights and the whole numbers that stand for them in the model.</summary>
    public DecimalScale WeightScale { get; }
}
