using BenchmarkDotNet.Attributes;
using CpEngine.Models;

namespace CpEngine.Benchmarks;

/// <summary>Algorithms 1 and 2 on sorted jobs, whose time should grow tenfold between the sizes, and the linear relaxation.</summary>
public class DeadlineAlgorithms
{
    DeadlinesProblem problem = null!;

    [Params(100_000, 1_000_000)]
    public int Jobs { get; set; }

    [Params(DeadlineShape.Linear, DeadlineShape.Quadratic)]
    public DeadlineShape Shape { get; set; }

    [GlobalSetup]
    public void Generate() => problem = DeadlinesGenerator.Generate(Jobs, Shape, seed: 1);

    [Benchmark]
    public double Blocks() => DeadlineAnalysis.Of(problem).EstimatedProfit;

    [Benchmark]
    public decimal Greedy() => DeadlineBounds.Greedy(problem).Profit;

    [Benchmark]
    public int BestMultipliers() => DeadlineBounds.BestMultipliers(problem).Length;
}
