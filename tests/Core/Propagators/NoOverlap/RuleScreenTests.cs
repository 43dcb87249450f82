using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Tree;
using FsCheck.Xunit;

namespace CpEngine.Tests.Propagators;

public class RuleScreenTests
{
    [Property(Replay = "(7,11)", MaxTest = 600)]
    public void The_screen_changes_no_fixpoint(int seed, int size)
    {
        foreach (var rule in new[] { DisjunctiveRules.Global, DisjunctiveRules.DetectablePrecedences, DisjunctiveRules.EdgeFinding })
        {
            Assert.Equal(Fixpoint(rule), Fixpoint(rule | DisjunctiveRules.Screen));
        }

        long[] Fixpoint(DisjunctiveRules rules)
        {
            var (model, random, time) = (new Model(), new Random(seed), 0L);
            var unit = seed % 5 == 0 ? 1_000_000_000L : 1;
            for (var i = 0; i < 3 + Math.Abs(size % 20); i++)
            {
                var (length, presence) = (random.Next(9), random.Next(4) == 0 ? model.NewBoolVar("present") : null);
                var (release, deadline) = (time - random.Next(12), (time += length) + random.Next(-1, 12));
                model.NewInterval("task", unit * length, unit * release, unit * Math.Max(deadline, release + length), presence);
            }

            var propagator = new DisjunctivePropagator([.. model.Intervals.Select(task => (IntervalView)task)], null, rules);
            var state = WorkerModel.Build(model.Snapshot(), new(), extend: setup => setup.Add(propagator)).State;
            return state.Propagate() ? [.. Enumerable.Range(0, 2 * state.Trail.VariableCount)
                .Select(side => state.Trail.IsAbsent(side >> 1) ? 0 : state.Trail.Lower[side])] : [];
        }
    }
}
