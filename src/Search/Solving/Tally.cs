using CpEngine.Kernel;
using CpEngine.Portfolio;

namespace CpEngine.Solving;

/// <summary>Adds up what the propagators of one worker's engine states have done, by name.</summary>
internal sealed class Tally
{
    readonly Dictionary<string, PropagatorStatistics> byName = [];

    /// <summary>The statistics of every strategy that the worker has had.</summary>
    public List<StrategyStatistics> Strategies { get; } = [];

    public static SolveStatistics Of(Worker[] workers, StopRules rules)
    {
        var (total, strategies) = (new Tally(), new List<StrategyStatistics>());
        foreach (var worker in workers)
        {
            strategies.AddRange(worker.Tally.Strategies);
            foreach (var part in worker.Tally.byName.Values)
            {
                total.Add(part.Name, part.Runs, part.Inferences, part.Failures, part.Work);
            }
        }

        List<PropagatorStatistics> propagators = [.. total.byName.Values];
        propagators.Sort((a, b) => b.Work.CompareTo(a.Work));
        return new()
        {
            Elapsed = rules.Signal.Elapsed,
            Solutions = rules.Solutions,
            Strategies = strategies.AsReadOnly(),
            Propagators = propagators.AsReadOnly(),
        };
    }

    /// <summary>Books a strategy that worked ahead of the proofs under the entry of the same name.</summary>
    public void AddToNamesake(StrategyStatistics part)
    {
        var sum = Strategies.Find(strategy => strategy.Name == part.Name);
        if (sum is null)
        {
            Strategies.Add(part);
            return;
        }

        sum.Time += part.Time;
        sum.Work += part.Work;
        sum.Solutions += part.Solutions;
        sum.Bounds += part.Bounds;
        sum.Conflicts += part.Conflicts;
        sum.Decisions += part.Decisions;
        sum.Propagations += part.Propagations;
    }

    public void Add(EngineState state)
    {
        foreach (var slot in state.Propagators.Slots)
        {
            Add(slot.Propagator.Name, slot.Runs, slot.Inferences, slot.Failures, slot.Work);
        }
    }

    void Add(string name, long runs, long inferences, long failures, long work)
    {
        if (!byName.TryGetValue(name, out var sum))
        {
            byName[name] = sum = new(name);
        }

        sum.Runs += runs;
        sum.Inferences += inferences;
        sum.Failures += failures;
        sum.Work += work;
    }
}
