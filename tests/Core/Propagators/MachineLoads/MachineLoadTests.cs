using CpEngine.Extending;
using CpEngine.Propagators.MachineLoads;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class MachineLoadTests
{
    [Fact]
    public void It_obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var lengths = draw.Many(2, 3, () => draw.Many(2, 2, () => draw.Number(1, 3)));
        AddShop(draw.Model, lengths, deadline: draw.Number(2, 3));
        draw.Model.Add(new WithLoads());
    }).VerifySeeded(30);

    [Fact]
    public void It_keeps_the_optimum_of_unrelated_machines()
    {
        var random = new Random(1);
        for (var i = 0; i < 25; i++)
        {
            long[][] lengths =
                [.. Enumerable.Range(0, 8).Select(_ => new[] { random.NextInt64(20), random.NextInt64(1, 30), random.NextInt64(5, 40) })];
            var model = new Model();
            var makespan = Expr.Max(AddShop(model, lengths, deadline: null).Select(task => task.End));
            model.Minimize(makespan);

            // Without local search, the tree search has to find every improvement past the propagator.
            var result = model.Solve(new() { Workers = 1, Search = CpEngine.Search.Sequence() });

            Assert.Equal((SolveStatus.Optimal, LeastMakespan(lengths, new long[3])), (result.Status, result.Best[makespan]));
        }
    }

    [Fact]
    public void Too_much_work_for_machines_of_unequal_speed_fails_without_search()
    {
        var model = new Model();
        AddShop(model, [.. Enumerable.Repeat(new long[] { 1, 3 }, 41)], deadline: 30);

        var result = model.Solve(new() { Workers = 1, Search = CpEngine.Search.Sequence() });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    static IntervalVar[] AddShop(Model model, long[][] lengths, long? deadline)
    {
        var tasks = lengths.Select((row, i) => model.NewElasticInterval($"t{i}", row.Min(), row.Max(), deadline: deadline)).ToArray();
        var options = lengths
            .Select((row, i) => row.Select((length, m) => model.NewOptionalInterval($"t{i} on {m}", length, 0, deadline)).ToArray())
            .ToArray();
        foreach (var (task, ways) in tasks.Zip(options))
        {
            model.AddAlternative(task, ways);
        }

        for (var machine = 0; machine < lengths[0].Length; machine++)
        {
            model.AddNoOverlap(options.Select(ways => ways[machine]));
        }

        return tasks;
    }

    static long LeastMakespan(ReadOnlySpan<long[]> lengths, long[] loads)
    {
        var best = lengths.IsEmpty ? loads.Max() : long.MaxValue;
        for (var machine = 0; !lengths.IsEmpty && machine < loads.Length; machine++)
        {
            loads[machine] += lengths[0][machine];
            best = Math.Min(best, LeastMakespan(lengths[1..], loads));
            loads[machine] -= lengths[0][machine];
        }

        return best;
    }

    /// <summary>Posts the propagator, which otherwise only a search does.</summary>
    sealed class WithLoads : Constraint
    {
        public override bool IsSatisfiedBy(Solution solution) => true;

        public override void Post(Setup setup) => MachineLoadPropagator.Post(setup, IntView.Constant(0));
    }
}
