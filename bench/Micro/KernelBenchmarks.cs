using BenchmarkDotNet.Attributes;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Tree;

namespace CpEngine.Benchmarks;

/// <summary>Propagation and conflict analysis on a random job shop with ten tasks to a machine. Neither should allocate.</summary>
public class KernelBenchmarks
{
    const int Jobs = 10;

    EngineState descending = null!;
    EngineState failed = null!;
    ConflictAnalyzer analyzer = null!;
    Literal[] decisions = [];

    [Params(10, 100, 1000)]
    public int Tasks { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (descending, failed) = (Shop(), Shop());
        decisions = Descend(failed);
        analyzer = new(failed);
    }

    /// <summary>Takes order decisions until one fails, and undoes them.</summary>
    [Benchmark]
    public void Propagation()
    {
        foreach (var decision in decisions)
        {
            descending.Decide(decision);
            descending.Propagate();
        }

        descending.Backtrack(0);
    }

    /// <summary>Explains that failure, and derives and minimises its clause.</summary>
    [Benchmark]
    public int ConflictAnalysis()
    {
        analyzer.LoadFailure();
        analyzer.Analyze(analyzer.ConflictLevel());
        return analyzer.Clause.Count;
    }

    /// <summary>Decides open Booleans at random until one fails, starting again whenever none does.</summary>
    static Literal[] Descend(EngineState state)
    {
        var random = new Random(1);
        var booleans = Enumerable.Range(state.ModelVariables + 1, state.Trail.VariableCount - state.ModelVariables - 1).ToArray();
        while (true)
        {
            var taken = new List<Literal>();
            random.Shuffle(booleans);
            foreach (var variable in booleans.Where(variable => !state.Trail.IsFixed(variable)))
            {
                taken.Add(Literal.OfBoolean((2 * variable) + random.Next(2)));
                state.Decide(taken[^1]);
                if (!state.Propagate())
                {
                    return [.. taken];
                }
            }

            state.Backtrack(0);
        }
    }

    EngineState Shop()
    {
        var (model, random, machines) = (new Model(), new Random(1), Tasks / Jobs);
        var onMachine = Enumerable.Range(0, machines).Select(_ => new List<IntervalVar>()).ToArray();
        for (var job = 0; job < Jobs; job++)
        {
            random.Shuffle(onMachine);
            var route = Array.ConvertAll(onMachine, _ => model.NewInterval("task", random.Next(1, 100), deadline: 70 * (machines + Jobs)));
            for (var step = 0; step < machines; step++)
            {
                onMachine[step].Add(route[step]);
                model.Add(step == 0 ? route[0].Start >= 10 * job : route[step - 1].End <= route[step].Start);
            }
        }

        Array.ForEach(onMachine, tasks => model.Add(new NoOverlap([.. tasks], false, Propagators.DisjunctiveRules.OrderBooleans)));
        var state = WorkerModel.Build(model.Snapshot(), new()).State;
        return state.Propagate() ? state : throw new InvalidOperationException("The shop's deadline is too tight.");
    }
}
