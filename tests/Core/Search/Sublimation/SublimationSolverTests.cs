using CpEngine.Sublimation;

namespace CpEngine.Tests.Sublimation;

public class SublimationSolverTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Bounds_never_pass_the_optimum_and_end_on_it(bool releases, bool deadlines)
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = RandomProblem(new Random(seed), releases, deadlines);
            var optimum = OptimumOverSubsets(problem);
            var solver = new SublimationSolver(problem, [.. Enumerable.Range(0, problem.Count)]);

            Assert.All(solver.Run().Select(_ => solver.Bound), bound => Assert.True(bound <= optimum, $"seed {seed}"));

            Assert.Equal((seed, optimum, optimum), (seed, solver.Bound, problem.Cost(solver.Best)));
            Assert.Equal(Enumerable.Range(0, problem.Count), solver.Best.Order());
        }
    }

    [Fact]
    public void Refinement_alone_reaches_the_optimum_when_every_price_is_zero()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = RandomProblem(new Random(seed), releases: seed % 2 == 0, deadlines: seed % 3 == 0);
            var optimum = OptimumOverSubsets(problem) * SequencingProblem.Scale;
            var (prices, path) = (new long[problem.Count + 2], new List<int>());
            var builder = new UndominatedNetworkBuilder(problem, new EndTimeTable(problem), [.. Enumerable.Range(0, problem.Count)]);
            var network = Finish(builder.Network, builder.Advance);
            foreach (int[] chosen in Enumerable.Range(0, problem.Count).Chunk(3))
            {
                network.Solve(prices, path);
                network.Prune(prices, optimum);
                var refiner = new NetworkRefiner(network, chosen, prices, optimum);
                network = Finish(refiner.Network, refiner.Advance);
            }

            Assert.Equal((seed, optimum), (seed, network.Solve(prices, path)));
            Assert.Equal(Enumerable.Range(0, problem.Count), path.Order());
        }
    }

    [Fact]
    public void A_cutoff_below_the_optimum_is_proved_and_not_passed()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var problem = RandomProblem(new Random(seed), releases: true, deadlines: false);
            var cutoff = OptimumOverSubsets(problem) * 9 / 10;
            var solver = new SublimationSolver(problem, [.. Enumerable.Range(0, problem.Count)]);

            solver.LowerCutoff(cutoff);
            _ = solver.Run().Count();

            Assert.Equal(cutoff, solver.Bound);
        }
    }

    static PathNetwork Finish(PathNetwork network, Func<bool> advance)
    {
        while (advance())
        {
        }

        return network;
    }

    /// <summary>The jobs in their own order always meet the deadlines.</summary>
    static SequencingProblem RandomProblem(Random random, bool releases, bool deadlines)
    {
        int count = random.Next(1, 11), time = 0;
        int[] Draw(int least, int most) => [.. Enumerable.Range(0, count).Select(_ => random.Next(least, most + 1))];
        int[] lengths = Draw(1, random.Next(1, 9)), ready = Draw(0, releases ? 2 * count : 0);
        int[] dues = Draw(0, 3 * count), weights = Draw(0, 4);
        int[] latest = [.. Draw(0, 15).Select((slack, job) => slack + (time = Math.Max(time, ready[job]) + lengths[job]))];
        return new SequencingProblem(
            lengths,
            ready,
            (job, end) => deadlines && end > latest[job] ? SequencingProblem.Forbidden : weights[job] * Math.Max(0, end - dues[job]));
    }

    static long OptimumOverSubsets(SequencingProblem problem)
    {
        var states = new Dictionary<(int Done, int End), long> { [(0, 0)] = 0 };
        for (var position = 0; position < problem.Count; position++)
        {
            var next = new Dictionary<(int Done, int End), long>();
            foreach (var ((done, free), cost) in states)
            {
                foreach (var job in Enumerable.Range(0, problem.Count).Where(job => (done >> job & 1) == 0))
                {
                    var end = Math.Max(free, problem.Releases[job]) + problem.Lengths[job];
                    var key = (done | 1 << job, end);
                    next[key] = Math.Min(cost + problem.Cost(job, end), next.GetValueOrDefault(key, SequencingProblem.Forbidden));
                }
            }

            states = next;
        }

        return states.Values.Min();
    }
}
