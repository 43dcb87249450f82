using BenchmarkDotNet.Attributes;
using CpEngine.Propagators;

namespace CpEngine.Benchmarks;

/// <summary>
/// The flow-time rules on one machine. Rules 1, 2 and 4 should grow as F log F with the families, and rule 3 as F for each.
/// </summary>
public class FlowTimeBenchmarks
{
    FlowTimeBounds bounds = null!;
    long flow;

    [Params(10, 100, 1000)]
    public int Families { get; set; }

    [GlobalSetup]
    public void Generate()
    {
        var random = new Random(1);
        long[] Draw(int least, int most) => [.. Enumerable.Range(0, Families).Select(_ => random.NextInt64(least, most + 1))];
        bounds = new FlowTimeBounds(Draw(1, 50), Draw(0, 20));
        Draw(0, 5).CopyTo(bounds.Least, 0);
        Draw(5, 20).CopyTo(bounds.Most, 0);
        bounds.Prepare();
        flow = bounds.FlowWithFamily(0, 5);
    }

    [Benchmark]
    public long SortAndRule1()
    {
        bounds.Prepare();
        return bounds.AssignedFlow();
    }

    [Benchmark]
    public long Rule2() => bounds.FlowWithExtra(5 * Families);

    [Benchmark]
    public long Rule3ForOneFamily() => bounds.MostOfFamily(0, flow);

    [Benchmark]
    public long Rule4() => bounds.MostJobs(5 * Families, flow);
}
