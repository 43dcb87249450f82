using BenchmarkDotNet.Attributes;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Propagators;
using CpEngine.Tree;

namespace CpEngine.Benchmarks;

/// <summary>
/// Each rule of the cumulative alone, under a step capacity: one task is fixed, the rule runs to its fixpoint, and that is undone.
/// </summary>
public class CumulativeBenchmarks
{
    /// <summary>Each task's window reaches this far to either side of its place in a schedule that fills every lane.</summary>
    const int Slack = 60;

    /// <summary>The tasks of each lane demand its number. The capacity is the sum of those, or one more at every other step.</summary>
    const int Lanes = 3, StepLength = 200;

    EngineState state = null!;
    IntView middle;

    [Params(10, 100, 1000)]
    public int Tasks { get; set; }

    [Params(nameof(TimeTabling), nameof(EnergyOverload), nameof(TimeTableEdgeFinding), nameof(Covering))]
    public string Rule { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var (model, random, ends, tasks) = (new Model(), new Random(1), new long[Lanes], new ResourceTask[Tasks]);
        for (var i = 0; i < Tasks; i++)
        {
            var (lane, length) = (i % Lanes, random.Next(1, 100));
            var release = Math.Max(0, ends[lane] - random.Next(Slack));
            var task = model.NewInterval("task", length, release, (ends[lane] += length) + random.Next(Slack));
            tasks[i] = new(task, IntView.Constant(lane + 1));
        }

        var steps = Enumerable.Range(0, 1 + (int)(ends.Max() / StepLength));
        var profile = StepFunction.Of(steps.Select(step => ((long)step * StepLength, (Lanes * (Lanes + 1L) / 2) + (step % 2))));
        EnergyWindows Windows(bool isMirrored) => new(tasks, IntView.Constant(0), new(profile), isMirrored);
        state = WorkerModel.Build(model.Snapshot(), new(), extend: setup => setup.Add(Rule switch
        {
            nameof(TimeTabling) => new TimeTabling(setup, tasks, IntView.Constant(0), profile),
            nameof(EnergyOverload) => new EveryTurn(new EnergyOverload(Windows(false))),
            nameof(TimeTableEdgeFinding) => new EveryTurn(new TimeTableEdgeFinding(Windows(false), Windows(true))),
            _ => new Covering(tasks, 0, ends.Min(), IntView.Constant(Lanes)),
        })).State;
        state.Propagate();
        middle = tasks.Skip(Tasks / 2).Select(task => task.Start).First(start => !state.Trail.IsFixed(start.Variable));
    }

    [Benchmark]
    public bool FixOneTask()
    {
        state.Decide(middle.AtMost(state.Trail.Lower[middle.Side]));
        var holds = state.Propagate();
        state.Backtrack(0);
        return holds;
    }

    /// <summary>Runs a rule without its pauses.</summary>
    sealed class EveryTurn(EnergyRule rule) : Propagator
    {
        public override void Attach(Watcher watcher) => rule.Attach(watcher);

        public override bool Propagate(PropagationContext context) => rule.Filter(context, out _);
    }
}
