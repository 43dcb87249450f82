using BenchmarkDotNet.Attributes;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Tree;

namespace CpEngine.Benchmarks;

/// <summary>
/// The same-state constraint without order Booleans: one task is delayed, the rules run to their fixpoint, and that is undone.
/// </summary>
public class SameStateBenchmarks
{
    const int States = 5, TasksInBatch = 5, BatchLength = 100;

    EngineState state = null!;
    IntView middle;

    [Params(10, 100, 1000)]
    public int Tasks { get; set; }

    [Params(false, true)]
    public bool HasChangeovers { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var (model, random) = (new Model(), new Random(1));
        var tasks = new (IntervalVar, int)[Tasks];
        for (var i = 0; i < Tasks; i++)
        {
            var batch = i / TasksInBatch;
            var task = model.NewInterval("task", random.Next(1, BatchLength), batch * BatchLength, (batch + 2) * BatchLength);
            tasks[i] = (task, batch % States);
        }

        model.Add(new SameState(tasks, HasChangeovers ? new long[States, States] : null, maxPairs: -1));
        state = WorkerModel.Build(model.Snapshot(), new()).State;
        state.Propagate();
        middle = model.Intervals[Tasks / 2].Start;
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
