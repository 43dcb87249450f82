using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>A job of a <see cref="DeadlinesProblem"/>, in the user's units.</summary>
/// <param name="Name">A name that no other job has.</param>
/// <param name="Duration">How long it takes.</param>
/// <param name="Deadline">The time by which it must end to earn its profit.</param>
/// <param name="Profit">What it earns.</param>
public sealed record DeadlineJob(string Name, decimal Duration, decimal Deadline, decimal Profit = 1);

/// <summary>Jobs for one machine that pay only if they end by their deadlines. A job that would be late is left out.</summary>
/// <remarks>Jobs may come in any order, and a job longer than its deadline is simply left out.</remarks>
/// <example><code>new DeadlinesProblem([new("a", Duration: 2, Deadline: 3, Profit: 20), new("b", 2, 2, 7.5m)])</code></example>
public sealed class DeadlinesProblem : SchedulingProblem
{
    /// <summary>Creates the problem, and scales its decimals to integers exactly.</summary>
    /// <exception cref="InvalidProblemException">
    /// A name is repeated, a duration or profit is negative, or a number has too many digits.
    /// </exception>
    public DeadlinesProblem(IEnumerable<DeadlineJob> jobs)
    {
        Jobs = Require.List(jobs, nameof(jobs));
        Require.DistinctNames(Jobs.Select(job => job.Name), "job");
        var columns = new JobColumns<DeadlineJob>(Jobs, job => job.Name);
        Scale = columns.ScaleOf(job => job.Duration, job => job.Deadline);
        ProfitScale = columns.ScaleOf(job => job.Profit);
        Durations = columns.Summands(Scale, "duration", job => job.Duration);
        Deadlines = columns.Times(Scale, "deadline", job => job.Deadline);
        Profits = columns.Summands(ProfitScale, "profit", job => job.Profit);
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.Deadlines;

    /// <inheritdoc/>
    public override int TaskCount => Jobs.Length;

    /// <summary>The jobs, as they were given.</summary>
    public ImmutableArray<DeadlineJob> Jobs { get; }

    /// <summary>Each job's duration, in engine units.</summary>
    internal ImmutableArray<long> Durations { get; }

    /// <summary>Each job's deadline, in engine units. It may be negative.</summary>
    internal ImmutableArray<long> Deadlines { get; }

    /// <summary>Each job's profit, on <see cref="ProfitScale"/>.</summary>
    internal ImmutableArray<long> Profits { get; }

    /// <summary>Converts between the user's profits and the whole numbers of <see cref="DeadlinesModel.Profit"/>.</summary>
    public DecimalScale ProfitScale { get; }
}
