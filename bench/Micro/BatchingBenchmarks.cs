using BenchmarkDotNet.Attributes;
using CpEngine.Models;
using CpEngine.Models.Batching;

namespace CpEngine.Benchmarks;

/// <summary>The batching model's own searches on random jobs: one move of the annealing, and a whole proof.</summary>
public class BatchingBenchmarks
{
    const int Categories = 6;

    BatchingJobs jobs = null!;
    BatchAnnealing annealing = null!;

    [Params(50, 100)]
    public int Jobs { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        var problem = new BatchingProblem(
            Enumerable.Range(0, Jobs).Select(j => new BatchingJob($"{j}", $"{random.Next(Categories)}", random.Next(50, 150))
            {
                After = j > 0 && random.Next(3) == 0 ? [$"{random.Next(j)}"] : [],
            }));
        jobs = BatchingJobs.WithoutRiders(problem, countsTardiness: false);
        annealing = new BatchAnnealing(jobs, BatchingGoal.Makespan, BatchingCost.Unlimited, [.. UrgentFirst.Sequence(jobs)], seed: 1);
    }

    [Benchmark]
    public void Move() => annealing.Run(1);

    [Benchmark]
    public long Prove()
    {
        var search = new BatchTreeSearch(jobs, BatchingGoal.Makespan, BatchingCost.Unlimited);
        search.Run(int.MaxValue);
        return search.Bound;
    }
}
