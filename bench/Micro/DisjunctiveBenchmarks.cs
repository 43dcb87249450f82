using BenchmarkDotNet.Attributes;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Propagators;
using CpEngine.Tree;

namespace CpEngine.Benchmarks;

/// <summary>
/// Each rule of the no-overlap alone, on a full machine: one task is delayed, the rule runs to its fixpoint, and that is undone.
/// </summary>
public class DisjunctiveBenchmarks
{
    /// <summary>Each task's window reaches this far to either side of its place in a gapless schedule.</summary>
    const int Slack = 150;

    EngineState state = null!;
    IntView middle;

    [Params(10, 100, 1000)]
    public int Tasks { get; set; }

    [Params("Overload", "DetectablePrecedences", "NotFirstNotLast", "EdgeFinding", "Global", "Global, Screen")]
    public string Rule { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var (model, random, time) = (new Model(), new Random(1), 0L);
        for (var i = 0; i < Tasks; i++)
        {
            var length = random.Next(1, 100);
            model.NewInterval("task", length, Math.Max(0, time - random.Next(Slack)), (time += length) + random.Next(Slack));
        }

        var propagator =
            new DisjunctivePropagator([.. model.Intervals.Select(task => (IntervalView)task)], null, Enum.Parse<DisjunctiveRules>(Rule));
        state = WorkerModel.Build(model.Snapshot(), new(), extend: setup => setup.Add(propagator)).State;
        state.Propagate();
        middle = model.Intervals.Skip(Tasks / 2).Select(task => (IntView)task.Start).First(start => !state.Trail.IsFixed(start.Variable));
    }

    [Benchmark]
    public bool DelayOneTask()
    {
        state.Decide(middle.AtLeast(state.Trail.Lower[middle.Side] + 1));
        var holds = state.Propagate();
        state.Backtrack(0);
        return holds;
    }
}
