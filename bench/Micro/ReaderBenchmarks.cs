using BenchmarkDotNet.Attributes;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Benchmarks;

/// <summary>Reading a job shop and a table of jobs, from text to a checked problem.</summary>
[MemoryDiagnoser]
public class ReaderBenchmarks
{
    const int Machines = 100;

    string shop = "";
    string table = "";

    [Params(1_000, 100_000)]
    public int Tasks { get; set; }

    [GlobalSetup]
    public void Write()
    {
        var random = new Random(1);
        var routes = Enumerable.Range(0, Tasks / Machines)
            .Select(_ => string.Join(' ', Enumerable.Range(0, Machines).Select(machine => $"{machine} {random.Next(1, 100)}")));
        var rows = Enumerable.Range(0, Tasks).Select(job => $"job{job},{random.Next(1, 100)},{random.Next(Tasks)},{random.Next(1, 100)}");
        shop = $"{Tasks / Machines} {Machines}\n{string.Join('\n', routes)}\n";
        table = $"job,duration,deadline,profit\n{string.Join('\n', rows)}\n";
    }

    [Benchmark]
    public ProblemFile JobShop() => ProblemReader.Parse(shop, new() { Model = ProblemKind.JobShop });

    [Benchmark]
    public ProblemFile Table() => ProblemReader.Parse(table);
}
