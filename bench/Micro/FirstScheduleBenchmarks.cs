using BenchmarkDotNet.Attributes;
using CpEngine.Kernel;
using CpEngine.LocalSearch;

namespace CpEngine.Benchmarks;

/// <summary>From a job shop's data to its first checked schedule, whole and in parts. Time and memory should grow linearly.</summary>
public class FirstScheduleBenchmarks
{
    const int Machines = 100;

    (int Machine, int Length)[][] routes = [];
    Model model = null!;
    TaskNetwork network = null!;

    [Params(1_000, 10_000, 100_000)]
    public int Operations { get; set; }

    [GlobalSetup]
    public void Draw()
    {
        var random = new Random(1);
        routes = [.. Enumerable.Range(0, Operations / Machines).Select(_ =>
            Enumerable.Range(0, Machines).OrderBy(_ => random.Next()).Select(machine => (machine, random.Next(1, 100))).ToArray())];
        model = BuildModel();
        network = (TaskNetwork)ExtractNetwork();
    }

    [Benchmark]
    public Model BuildModel()
    {
        var shop = new Model();
        List<IntervalVar>[] machines = [.. Enumerable.Range(0, Machines).Select(_ => new List<IntervalVar>())];
        var ends = new List<Expr>();
        foreach (var route in routes)
        {
            IntervalVar? previous = null;
            foreach (var (machine, length) in route)
            {
                var task = shop.NewInterval("task", length);
                if (previous is not null)
                {
                    shop.Add(previous.End <= task.Start);
                }

                machines[machine].Add(previous = task);
            }

            ends.Add(previous!.End);
        }

        Array.ForEach(machines, tasks => shop.AddNoOverlap(tasks));
        shop.Minimize(Expr.Max(ends));
        return shop;
    }

    [Benchmark]
    public object ExtractNetwork() => new NetworkSource(model.Snapshot(), new StopSignal()).Relaxed(0, null)!.Network;

    [Benchmark]
    public long Dispatch() => new NetworkSearch(network, seed: 1).Step();

    [Benchmark]
    public long LowerBound() => LowerBounds.Makespan(network);

    [Benchmark]
    public SolveResult BuildAndSolveToFirstSchedule() => BuildModel().Solve(new() { Workers = 1, SolutionLimit = 1 });
}
