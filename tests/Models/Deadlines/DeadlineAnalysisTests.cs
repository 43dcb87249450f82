namespace CpEngine.Models.Tests;

public class DeadlineAnalysisTests
{
    [Theory]
    [InlineData(DeadlineShape.Linear, DeadlineClass.Knapsack, 1.0 / 2)]
    [InlineData(DeadlineShape.Quadratic, DeadlineClass.AllActive, 47.0 / 108)]
    [InlineData(DeadlineShape.Mixed, DeadlineClass.Mixed, 29.0 / 64)]
    public void The_three_examples_converge(DeadlineShape shape, DeadlineClass expected, double limit)
    {
        const int Jobs = 40_000;
        var problem = DeadlinesGenerator.Generate(Jobs, shape, seed: 1);
        var analysis = DeadlineAnalysis.Of(problem);
        var multipliers = DeadlineBounds.BestMultipliers(problem);
        Assert.Equal(expected, analysis.Class);
        Assert.Equal(limit, analysis.EstimatedProfit / Jobs, 1e-4);
        Assert.Equal(limit, (double)DeadlineBounds.LagrangianUpper(problem, multipliers) / Jobs, 0.005);
        Assert.Equal(limit, (double)DeadlineBounds.LagrangianLower(problem, multipliers).Profit / Jobs, 0.005);
    }

    [Fact]
    public void The_printed_interval_for_all_active_deadlines_is_not_sufficient()
    {
        var analysis = Analyse([0.01m, 0.10m, 0.16m]);
        Assert.InRange(0.10m, 2 * 0.01m, 2 * 0.16m / 3);
        Assert.Equal(DeadlineClass.Mixed, analysis.Class);
        Assert.Equal([(1, 1, 0.01), (2, 3, 0.075)], analysis.Blocks.Select(b => (b.First, b.Last, Math.Round(b.Delta, 9))));
        Assert.Equal([1, 3], analysis.ActiveDeadlines.ToArray());
    }

    [Fact]
    public void Reports_the_intervals_of_Theorem_2()
    {
        Assert.Equal(new DeadlineRange(0.2m, true, 0.6m, true), Analyse([0.3m, 0.3m, 0.3m]).TheoremInterval(2));
        Assert.Equal("(0.02, 0.06)", Analyse([0.01m, 0.04m, 0.09m]).TheoremInterval(2).ToString());
        var mixed = Analyse([0.2m, 0.3m, 0.3m, 0.8m, 1.2m]);
        Assert.Equal(["", "[0.2, 0.4]", "", "(-inf, 0.96)", ""], Enumerable.Range(1, 5).Select(j => mixed.TheoremInterval(j).ToString()));
    }

    [Fact]
    public void Blocks_are_those_of_the_quadratic_algorithm()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var deadlines = Draw(seed);
            Assert.Equal(BlockEnds(deadlines), Analyse(deadlines).Blocks.Select(block => block.Last));
        }
    }

    [Fact]
    public void A_deadline_keeps_the_blocks_exactly_within_its_range()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var deadlines = Draw(seed);
            var (analysis, blocks) = (Analyse(deadlines), BlockEnds(deadlines));
            for (var j = 0; j < deadlines.Length; j++)
            {
                var (range, moved) = (analysis.RangeKeepingBlocks(j + 1), deadlines.ToArray());
                for (moved[j] = 0; moved[j] < 30; moved[j] += 0.25m)
                {
                    Assert.Equal(moved.SequenceEqual(moved.Order()) && BlockEnds(moved).SequenceEqual(blocks), range.Contains(moved[j]));
                }
            }
        }
    }

    [Fact]
    public void The_estimate_scales_with_the_largest_duration_and_profit()
    {
        var analysis = DeadlineAnalysis.Of(new DeadlinesProblem([new("b", 40, 20, 3), new("a", 10, 10, 8)]));
        Assert.Equal([1, 0], analysis.Order.ToArray());
        Assert.Equal((0.25, 0.75), (analysis.Blocks.Single().Delta, analysis.Blocks.Single().Multiplier));
        Assert.Equal(2 * 8 * 13.0 / 32, analysis.EstimatedProfit, 1e-12);
    }

    [Fact]
    public void No_jobs_have_no_blocks()
    {
        var analysis = Analyse([]);
        Assert.Equal((0, 0.0), (analysis.Blocks.Length, analysis.EstimatedProfit));
        Assert.Throws<ArgumentOutOfRangeException>(() => analysis.RangeKeepingBlocks(1));
    }

    [Fact]
    public void The_generator_follows_its_seed()
    {
        var problem = DeadlinesGenerator.Generate(50, DeadlineShape.Mixed, seed: 7);
        Assert.Equal(problem.Jobs.ToArray(), DeadlinesGenerator.Generate(50, DeadlineShape.Mixed, seed: 7).Jobs.ToArray());
        Assert.NotEqual(problem.Jobs.ToArray(), DeadlinesGenerator.Generate(50, DeadlineShape.Mixed, seed: 8).Jobs.ToArray());
        Assert.All(problem.Jobs, job => Assert.True(job is { Duration: > 0 and <= 1, Profit: > 0 and <= 1 }));
    }

    static DeadlineAnalysis Analyse(decimal[] deadlines) =>
        DeadlineAnalysis.Of(new DeadlinesProblem(deadlines.Select((deadline, j) => new DeadlineJob($"{j}", 1, deadline))));

    static decimal[] Draw(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 1 + random.Next(7)).Select(_ => (decimal)(random.Next(6) * random.Next(6))).Order()];
    }

    /// <summary>Algorithm 1 as it is printed.</summary>
    static List<int> BlockEnds(decimal[] deadlines)
    {
        decimal[] d = [0, .. deadlines];
        List<int> ends = [];
        for (var l = 0; l < deadlines.Length; l = ends[^1])
        {
            ends.Add(Enumerable.Range(l + 1, deadlines.Length - l).Reverse().MinBy(j => (d[j] - d[l]) / (j - l)));
        }

        return ends;
    }
}
