namespace CpEngine.Models.Tests;

public class DeadlineBoundsTests
{
    [Fact]
    public void The_optimum_lies_between_the_bounds_for_any_multipliers()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var (problem, random) = (DeadlinesOracle.Draw(seed, 20, 12), new Random(seed));
            var optimum = DeadlinesOracle.LawlerMoore(problem);
            decimal[] best = [.. DeadlineBounds.BestMultipliers(problem)];
            decimal[] other = [.. best.Select(value => Math.Max(0, value + (random.Next(-2, 3) / 50m)))];
            foreach (var multipliers in new[] { best, other })
            {
                var lower = DeadlineBounds.LagrangianLower(problem, multipliers);
                Assert.Equal(lower.Profit, DeadlinesOracle.ProfitIfOnTime(problem, lower.Jobs));
                Assert.InRange(optimum, lower.Profit, DeadlineBounds.LagrangianUpper(problem, multipliers));
            }

            Assert.Equal((double)LinearRelaxation(problem), (double)DeadlineBounds.LagrangianUpper(problem, best), 1e-9);
        }
    }

    [Fact]
    public void Greedy_is_always_on_time()
    {
        for (var seed = 0; seed < 1000; seed++)
        {
            var problem = DeadlinesOracle.Draw(seed, 30, 12);
            var greedy = DeadlineBounds.Greedy(problem);
            Assert.Equal(greedy.Profit, DeadlinesOracle.ProfitIfOnTime(problem, greedy.Jobs));
        }
    }

    [Fact]
    public void Greedy_skips_the_late_job_that_the_printed_algorithm_selects()
    {
        var greedy = DeadlineBounds.Greedy(new DeadlinesProblem([new("1", 2, 2, 20), new("2", 2, 3, 20), new("3", 1, 4, 1)]));
        Assert.Equal([0, 2], greedy.Jobs.ToArray());
        Assert.Equal(21, greedy.Profit);
    }

    [Fact]
    public void Greedy_keeps_the_worst_job_when_everything_fits() =>
        Assert.Equal(3, DeadlineBounds.Greedy(new DeadlinesProblem([new("a", 1, 3, 9), new("b", 1, 3, 5), new("c", 1, 3, 1)])).Jobs.Length);

    [Fact]
    public void Greedy_takes_the_best_ratios_of_a_block()
    {
        var problem = new DeadlinesProblem(Enumerable.Range(0, 101).Select(j => new DeadlineJob($"{j}", 1, 10, j * 37 % 101)));
        Assert.Equal(Enumerable.Range(91, 10).Sum(), DeadlineBounds.Greedy(problem).Profit);
    }

    [Fact]
    public void Multipliers_are_in_the_users_units_and_order()
    {
        var problem = new DeadlinesProblem([new("late", 0.5m, 9, 1), new("a", 0.4m, 0.6m, 2.125m), new("b", 0.4m, 0.6m, 1)]);
        Assert.Equal([0, 0, 2.5m], DeadlineBounds.BestMultipliers(problem).ToArray());
        Assert.Equal(3.625m, DeadlineBounds.LagrangianUpper(problem, [0, 0, 2.5m]));
    }

    [Fact]
    public void Refuses_bad_multipliers()
    {
        var problem = new DeadlinesProblem([new("a", 1, 1)]);
        Assert.Contains("'a'", Assert.Throws<ArgumentException>(() => DeadlineBounds.LagrangianUpper(problem, [-1])).Message);
        Assert.Contains("2 multipliers", Assert.Throws<ArgumentException>(() => DeadlineBounds.LagrangianLower(problem, [1, 1])).Message);
    }

    /// <summary>The feasible times form a polymatroid, so taking as much as fits of each job, best ratio first, is optimal.</summary>
    static decimal LinearRelaxation(DeadlinesProblem problem)
    {
        var jobs = problem.Jobs.Where(job => job.Deadline >= 0).OrderBy(job => job.Deadline).ToArray();
        var room = jobs.Select(job => job.Deadline).ToArray();
        var profit = jobs.Where(job => job.Duration == 0).Sum(job => job.Profit);
        foreach (var (j, job) in jobs.Index().Where(x => x.Item.Duration > 0).OrderByDescending(x => x.Item.Profit / x.Item.Duration))
        {
            var time = Math.Min(job.Duration, room[j..].Min());
            profit += job.Profit * time / job.Duration;
            room = [.. room.Select((left, i) => i >= j ? left - time : left)];
        }

        return profit;
    }
}
