using System.Collections.Immutable;
using CpEngine.Models.Deadlines;

namespace CpEngine.Models;

/// <summary>Bounds on the best profit of a <see cref="DeadlinesProblem"/> that take no search.</summary>
/// <remarks>
/// Multipliers λ come one for each job, in the problem's order, and price the time before that job's deadline. With the jobs in order
/// of deadline, Λ_j is the sum of λ_i over i ≥ j, and job j is selected when p_j &gt; Λ_j t_j.
/// </remarks>
/// <example><code>
/// decimal atLeast = DeadlineBounds.Greedy(problem).Profit;
/// decimal atMost = DeadlineBounds.LagrangianUpper(problem, DeadlineBounds.BestMultipliers(problem));
/// </code></example>
public static class DeadlineBounds
{
    /// <summary>As many as the problem's numbers can have, and few enough that sums of multipliers stay exact.</summary>
    const int SignificantDigits = 15;

    /// <summary>
    /// Szkatuła's greedy Algorithm 2, corrected so that no job is ever late. It takes linear time if the jobs are in order of deadline.
    /// </summary>
    public static DeadlineSelection Greedy(DeadlinesProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var jobs = SortedJobs.Of(problem);
        return new DeadlineSelection(problem, jobs, GreedySelection.Of(jobs));
    }

    /// <summary>The multipliers that give the least upper bound, which is that of the linear relaxation. O(n log n).</summary>
    /// <remarks>They are in units of profit for a unit of time, to about 15 significant digits.</remarks>
    public static ImmutableArray<decimal> BestMultipliers(DeadlinesProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var jobs = SortedJobs.Of(problem);
        var relaxation = new LagrangianRelaxation(jobs);
        relaxation.Solve(new Choice[jobs.Count]);
        var multipliers = new decimal[jobs.Count];
        var later = 0m;
        for (var j = jobs.Count - 1; j >= 0; j--)
        {
            var price = relaxation.Price(j) == 0 ? 0 : Math.Max(later, RatioRoundedUp(problem.Jobs[jobs.Origins[relaxation.Marginal(j)]]));
            multipliers[jobs.Origins[j]] = price - later;
            later = price;
        }

        return [.. multipliers];
    }

    /// <summary>φ = Σ λ_i d_i + Σ max(0, p_j − Λ_j t_j), which no schedule exceeds.</summary>
    /// <exception cref="ArgumentException">A multiplier is negative, or there is not one for each job.</exception>
    public static decimal LagrangianUpper(DeadlinesProblem problem, IReadOnlyList<decimal> multipliers)
    {
        var (jobs, gains) = Gains(problem, multipliers);
        var bound = 0m;
        for (var j = 0; j < jobs.Count; j++)
        {
            bound += (multipliers[jobs.Origins[j]] * problem.Scale.ToDecimal(jobs.Deadlines[j])) + Math.Max(0, gains[j]);
        }

        return bound;
    }

    /// <summary>The selected jobs that are on time even if every selected job runs. Their profit is a lower bound.</summary>
    /// <exception cref="ArgumentException">A multiplier is negative, or there is not one for each job.</exception>
    public static DeadlineSelection LagrangianLower(DeadlinesProblem problem, IReadOnlyList<decimal> multipliers)
    {
        var (jobs, gains) = Gains(problem, multipliers);
        var onTime = new bool[jobs.Count];
        var load = 0L;
        for (var j = 0; j < jobs.Count; j++)
        {
            if (gains[j] > 0)
            {
                load += jobs.Durations[j];
                onTime[j] = load <= jobs.Deadlines[j];
            }
        }

        return new DeadlineSelection(problem, jobs, onTime);
    }

    /// <summary>Upward, so that a job which the relaxation runs only in part is never selected.</summary>
    static decimal RatioRoundedUp(DeadlineJob job)
    {
        var ratio = job.Profit / job.Duration;
        var decimals = Math.Clamp(SignificantDigits - (int)Math.Log10((double)ratio), 0, DecimalScale.MaxDecimals);
        return decimal.Round(ratio, decimals, MidpointRounding.ToPositiveInfinity);
    }

    /// <summary>p_j − Λ_j t_j for each job, in order of deadline.</summary>
    static (SortedJobs Jobs, decimal[] Gains) Gains(DeadlinesProblem problem, IReadOnlyList<decimal> multipliers)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(multipliers);
        if (multipliers.Count != problem.TaskCount)
        {
            throw new ArgumentException($"There are {multipliers.Count} multipliers for {problem.TaskCount} jobs.", nameof(multipliers));
        }

        var jobs = SortedJobs.Of(problem);
        var gains = new decimal[jobs.Count];
        var price = 0m;
        for (var j = jobs.Count - 1; j >= 0; j--)
        {
            var job = problem.Jobs[jobs.Origins[j]];
            var multiplier = multipliers[jobs.Origins[j]];
            if (multiplier < 0)
            {
                throw new ArgumentException($"The multiplier of job '{job.Name}' is negative.", nameof(multipliers));
            }

            price += multiplier;
            gains[j] = problem.ProfitScale.ToDecimal(jobs.Profits[j]) - (price * job.Duration);
        }

        return (jobs, gains);
    }
}
