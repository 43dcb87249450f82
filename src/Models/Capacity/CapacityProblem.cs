using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>A job of a <see cref="CapacityProblem"/>. It takes one unit of capacity while it runs.</summary>
/// <param name="Name">A name that no other job has.</param>
/// <param name="Duration">How long it takes.</param>
/// <param name="Due">The time after which it is tardy.</param>
public sealed record CapacityJob(string Name, long Duration, long Due);

/// <summary>A step of a capacity profile. It holds until the next step, and the last holds for ever.</summary>
/// <param name="From">The time at which it begins.</param>
/// <param name="Capacity">How many jobs may run at once.</param>
public readonly record struct CapacityStep(long From, long Capacity);

/// <summary>Jobs with due dates, of which only so many may run at once, under a capacity that changes over time.</summary>
/// <remarks>A job that fits nowhere under the profile is not an error: it makes the problem infeasible.</remarks>
/// <example><code>new CapacityProblem([new("van", Duration: 4, Due: 6)], [new(From: 0, Capacity: 1), new(2, 3)])</code></example>
public sealed class CapacityProblem : SchedulingProblem
{
    /// <summary>Creates the problem.</summary>
    /// <param name="jobs">The jobs.</param>
    /// <param name="steps">The profile, in order of time, from time 0.</param>
    /// <exception cref="InvalidProblemException">
    /// A name is repeated, a duration or capacity is negative, or the steps do not run in order from time 0.
    /// </exception>
    public CapacityProblem(IEnumerable<CapacityJob> jobs, IEnumerable<CapacityStep> steps)
    {
        Jobs = Require.List(jobs, nameof(jobs));
        Steps = Require.List(steps, nameof(steps));
        Require.DistinctNames(Jobs.Select(job => job.Name), "job");
        var columns = new JobColumns<CapacityJob>(Jobs, job => job.Name);
        Durations = columns.Summands(Scale, "duration", job => job.Duration);
        Dues = columns.Times(Scale, "due date", job => job.Due);
        CheckSteps();
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.Capacity;

    /// <inheritdoc/>
    public override int TaskCount => Jobs.Length;

    /// <summary>The jobs.</summary>
    public ImmutableArray<CapacityJob> Jobs { get; }

    /// <summary>The profile: at least one step, the first from time 0, in order of time.</summary>
    public ImmutableArray<CapacityStep> Steps { get; }

    /// <summary>Each job's duration.</summary>
    internal ImmutableArray<long> Durations { get; }

    /// <summary>Each job's due date.</summary>
    internal ImmutableArray<long> Dues { get; }

    void CheckSteps()
    {
        if (Steps is not [{ From: 0 }, ..])
        {
            throw new InvalidProblemException("The capacity profile must begin with a step from time 0.");
        }

        for (var i = 0; i < Steps.Length; i++)
        {
            var owner = $"Step {i + 1} of the profile";
            Require.Amount(Steps[i].From, owner, "start", index: null);
            Require.Amount(Steps[i].Capacity, owner, "capacity", index: null);
            if (i > 0 && Steps[i].From <= Steps[i - 1].From)
            {
                throw new InvalidProblemException($"{owner} begins at {Steps[i].From}, not after step {i} at {Steps[i - 1].From}.");
            }
        }
    }
}
