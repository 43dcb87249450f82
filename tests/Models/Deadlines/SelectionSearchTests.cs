using CpEngine.Models.Deadlines;

namespace CpEngine.Models.Tests;

public class SelectionSearchTests
{
    [Theory]
    [InlineData(2000, 10, 6)]
    [InlineData(200, 60, 50)]
    [InlineData(12, 150, 400)]
    public void Proves_the_optimum_of_Lawler_and_Moore(int problems, int maxJobs, int maxDuration)
    {
        for (var seed = 0; seed < problems; seed++)
        {
            var problem = DeadlinesOracle.Draw(seed, maxJobs, maxDuration);
            var search = Finish(problem, 1 << 19);
            var optimum = DeadlinesOracle.LawlerMoore(problem);
            Assert.Equal((optimum, optimum), (search.BestProfit, search.Bound));
        }
    }

    [Fact]
    public void Keeps_a_true_bound_when_memory_runs_out()
    {
        var unproved = 0;
        for (var seed = 0; seed < 90; seed += 3)
        {
            var problem = DeadlinesOracle.Draw(seed, 100, 400);
            var search = Finish(problem, maxWidth: 32);
            Assert.InRange(DeadlinesOracle.LawlerMoore(problem), search.BestProfit, search.Bound);
            unproved += search.BestProfit < search.Bound ? 1 : 0;
        }

        Assert.NotEqual(0, unproved);
    }

    [Fact]
    public void Is_exact_at_fifteen_digits()
    {
        const decimal Stretch = 3_000_000_000_001, Worth = 90_000_000_000_007;
        for (var seed = 0; seed < 300; seed++)
        {
            var small = DeadlinesOracle.Draw(seed, 25, 9);
            var time = seed % 2 == 0 ? Stretch : 1;
            var large = new DeadlinesProblem(
                small.Jobs.Select(j => new DeadlineJob(j.Name, j.Duration * time, j.Deadline * time, j.Profit * Worth)));
            var search = Finish(large, 1 << 19);
            Assert.Equal(DeadlinesOracle.LawlerMoore(small) * Worth, search.BestProfit);
            Assert.Equal(search.BestProfit, search.Bound);
        }
    }

    [Fact]
    public void Collecting_histories_keeps_the_live_lists()
    {
        var trees = new DecisionTrees();
        var shared = trees.Append(DecisionTrees.Empty, 1);
        trees.Append(shared, 2);
        int[] lists = [trees.Append(shared, 3), DecisionTrees.Empty, trees.Append(trees.Append(shared, 4), 5)];
        trees.Collect(lists);
        Assert.Equal(4, trees.Count);
        Assert.Equal([[3, 1], [], [5, 4, 1]], lists.Select(Jobs));

        int[] Jobs(int list) => list == DecisionTrees.Empty ? [] : [trees.LastJob(list), .. Jobs(trees.WithoutLast(list))];
    }

    static SelectionSearch Finish(DeadlinesProblem problem, int maxWidth)
    {
        var jobs = SortedJobs.Of(problem);
        var search = new SelectionSearch(jobs, maxWidth);
        search.Run(long.MaxValue);
        Assert.Equal(search.BestProfit, DeadlinesOracle.ProfitIfOnTime(problem, jobs.Origins.Where((_, j) => search.Best[j])));
        return search;
    }
}
