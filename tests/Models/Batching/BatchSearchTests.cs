using CpEngine.Models.Batching;

namespace CpEngine.Models.Tests;

public class BatchSearchTests
{
    static readonly BatchingGoal[] Goals = Enum.GetValues<BatchingGoal>();

    [Fact]
    public void The_tree_search_finds_every_lexicographic_optimum()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var problem = BatchingOracle.Draw(seed, 3 + (seed % 6), shortest: 1);
            var (costs, limits, goals) = (BatchingOracle.AllCosts(problem), BatchingCost.Unlimited, Goals.ToArray());
            new Random(seed).Shuffle(goals);
            foreach (var goal in goals)
            {
                var countsTardiness = goal == BatchingGoal.Tardiness || limits.Tardiness != BatchingCost.NoLimit;
                var search = new BatchTreeSearch(BatchingJobs.WithoutRiders(problem, countsTardiness), goal, limits);
                search.Run(int.MaxValue);
                var optimum = costs.Where(cost => cost.IsWithin(limits)).Select(cost => cost[goal]).Append(BatchingCost.NoLimit).Min();
                Assert.Equal(optimum, search.Bound);
                limits = limits.With(goal, optimum);
                Assert.True(costs.Count == 0 ? search.Best is null : CostOf(problem, [.. search.Best]).Value.IsWithin(limits));
            }
        }
    }

    [Fact]
    public void Its_bound_holds_with_empty_jobs_and_little_memory()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (problem, goal) = (BatchingOracle.Draw(seed, 7), Goals[seed % 3]);
            var search = new BatchTreeSearch(BatchingJobs.WithoutRiders(problem, true), goal, BatchingCost.Unlimited, 1 + (seed % 40));
            search.Run(int.MaxValue);
            Assert.True(search.Bound <= BatchingOracle.AllCosts(problem).Select(cost => cost[goal]).Append(BatchingCost.NoLimit).Min());
        }
    }

    [Fact]
    public void The_bound_by_categories_never_exceeds_the_optimum()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = BatchingOracle.Draw(seed, 6);
            var (jobs, costs) = (BatchingJobs.WithoutRiders(problem, true), BatchingOracle.AllCosts(problem));
            Assert.DoesNotContain(costs, cost => Goals.Any(goal => cost[goal] < CategoryBound.Of(jobs, goal)));
        }
    }

    [Fact]
    public void The_bound_by_categories_counts_each_return_of_a_chain()
    {
        var problem = new BatchingProblem(
            [new("a", "red", 2), new("b", "blue", 1) { After = ["a"] }, new("c", "red", 3) { After = ["b"] }, new("d", "blue", 4)]);
        var jobs = BatchingJobs.All(problem, countsTardiness: false);
        Assert.Equal((9, 3), (CategoryBound.Of(jobs, BatchingGoal.Makespan), CategoryBound.Of(jobs, BatchingGoal.Batches)));
    }

    [Fact]
    public void The_decoder_completes_any_sequence_and_prices_it_truly()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var (problem, random) = (BatchingOracle.Draw(seed, 12), new Random(seed));
            var jobs = BatchingJobs.All(problem, countsTardiness: true);
            Batch[] sequence = [.. Enumerable.Range(0, seed % 9).Select(_ => new Batch(random.Next(jobs.CategoryCount), random.Next(9)))];
            var decoder = new BatchDecoder(jobs);
            decoder.Decode(sequence);
            Assert.Equal(decoder.Overrun == 0 ? decoder.Cost : null, CostOf(problem, sequence));
        }
    }

    [Fact]
    public void Annealing_and_the_tree_search_agree_on_larger_problems()
    {
        var reached = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var (problem, goal) = (BatchingOracle.Draw(seed, 18, shortest: 1), Goals[seed % 3]);
            var jobs = BatchingJobs.WithoutRiders(problem, goal == BatchingGoal.Tardiness);
            var annealing = new BatchAnnealing(jobs, goal, BatchingCost.Unlimited, [.. UrgentFirst.Sequence(jobs)], seed);
            var search = new BatchTreeSearch(jobs, goal, BatchingCost.Unlimited);
            annealing.Run(150_000);
            search.Run(int.MaxValue);
            Assert.True(search.Bound <= annealing.BestValue);
            Assert.True(annealing.BestValue == BatchingCost.NoLimit || CostOf(problem, annealing.Best).Value[goal] == annealing.BestValue);
            reached += search.Bound == annealing.BestValue ? 1 : 0;
        }

        Assert.InRange(reached, 27, 30);
    }

    [Fact]
    public void A_job_set_spans_its_words()
    {
        int[] jobs = [0, 63, 64, 127, 128, JobSet.Capacity - 1];
        var set = jobs.Aggregate(default(JobSet), (all, job) => all | JobSet.Of(job));
        List<int> listed = [];
        foreach (var job in set - JobSet.Of(64) - JobSet.Of(127))
        {
            listed.Add(job);
        }

        Assert.Equal([0, 63, 128, JobSet.Capacity - 1], listed);
        Assert.Equal(jobs, Enumerable.Range(0, JobSet.Capacity).Where(set.Contains));
    }

    static BatchingCost? CostOf(BatchingProblem problem, ReadOnlySpan<Batch> sequence)
    {
        var jobs = BatchingJobs.All(problem, countsTardiness: true);
        var decoder = new BatchDecoder(jobs);
        decoder.Decode(sequence);
        var starts = new long[jobs.Count];
        for (var j = 0; j < jobs.Count; j++)
        {
            starts[jobs.Origins[j]] = decoder.End(j) - jobs.Durations[j];
        }

        return BatchingOracle.CostIfValid(problem, starts);
    }
}
