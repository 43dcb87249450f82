using CpEngine.LocalSearch;

namespace CpEngine.Tests.Search.LocalSearch;

public class NetworkSearchTests
{
    [Fact]
    public void Every_best_timetable_is_valid_with_any_mix_of_features()
    {
        for (int seed = 0; seed <= (int)Features.All; seed++)
        {
            var network = RandomNetworks.Draw(seed, 1 + (seed % 23), (Features)seed);
            var search = new NetworkSearch(network, seed);
            long bound = network.MinimizesMakespan ? LowerBounds.Makespan(network) : long.MinValue;
            var seen = Score.Worst;
            for (int step = 0; step < 500 && !search.IsDone; step++)
            {
                Assert.True(search.Step() > 0 || search.IsDone);
                if (search.Best.Score == seen)
                {
                    continue;
                }

                Assert.True(search.Best.Score.Beats(seen));
                seen = search.Best.Score;
                NetworkOracle.AssertValid(network, search.Best);
                Assert.True(seen.Cost >= bound);
            }
        }
    }

    [Theory]
    [InlineData(Features.None)]
    [InlineData(Features.Choices | Features.Delays)]
    [InlineData(Features.SeveralMachines | Features.Deadlines)]
    [InlineData(Features.Resources | Features.Choices | Features.Delays)]
    [InlineData(Features.Resources | Features.VaryingCapacity)]
    public void Tiny_networks_reach_the_enumerated_optimum_and_no_bound_passes_it(Features features)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var network = RandomNetworks.Draw(seed, 5, features);
            var optimum = NetworkOracle.Optimum(network);
            if (optimum.Overrun > 0)
            {
                continue;
            }

            Assert.Equal(optimum, Reach(network, seed, optimum).Score);
            if (network.MinimizesMakespan)
            {
                Assert.True(LowerBounds.Makespan(network) <= optimum.Cost);
            }
        }
    }

    [Fact]
    public void Dynasearch_matches_dynamic_programming_over_subsets()
    {
        const int Jobs = 12;
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var builder = new TaskNetworkBuilder();
            builder.AddMachine();
            for (int job = 0; job < Jobs; job++)
            {
                builder.TrySetPenalty(builder.AddTask(), new(random.Next(1, 10), random.Next(400)));
                builder.AddMode(new(random.Next(1, 100)));
                builder.AddUse(new(0));
            }

            var network = builder.Build(sumObjective: true)!;
            var least = new long[1 << Jobs];
            for (int set = 1; set < least.Length; set++)
            {
                int[] members = [.. Enumerable.Range(0, Jobs).Where(job => ((set >> job) & 1) == 1)];
                long end = members.Sum(job => network.Modes[job].Length);
                least[set] = members.Min(last => least[set ^ (1 << last)] + network.Penalties![last].At(end));
            }

            Assert.True(Dynasearch.Suits(network));
            var best = Reach(network, seed, new(0, least[^1]));
            NetworkOracle.AssertValid(network, best);
            Assert.Equal(least[^1], best.Score.Cost);
        }
    }

    [Fact]
    public void A_shop_of_many_jobs_meets_its_lower_bound_by_list_scheduling()
    {
        var network = RandomNetworks.JobShop(RandomNetworks.RandomJobs(1, jobs: 500, machines: 10), 10);
        var bound = new Score(0, LowerBounds.Makespan(network));
        var best = Reach(network, 1, bound, steps: 30);
        NetworkOracle.AssertValid(network, best);
        Assert.Equal(bound, best.Score);
    }

    [Fact]
    public void A_seed_repeats_a_run()
    {
        var network = RandomNetworks.JobShop(RandomNetworks.RandomJobs(2, jobs: 12, machines: 12), 12);
        Assert.Equal(Reach(network, 7, default, steps: 5000).End, Reach(network, 7, default, steps: 5000).End);
    }

    [Fact]
    public void A_better_timetable_from_outside_is_kept()
    {
        var network = RandomNetworks.JobShop(RandomNetworks.RandomJobs(3, jobs: 12, machines: 12), 12);
        var good = Reach(network, 1, default, steps: 20_000);
        var search = new NetworkSearch(network, 2);
        search.Step();
        Assert.True(good.Score.Beats(search.Best.Score));

        search.Adopt(good.Clone());
        for (int step = 0; step < 500; step++)
        {
            search.Step();
        }

        Assert.False(good.Score.Beats(search.Best.Score));
        NetworkOracle.AssertValid(network, search.Best);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void No_dispatched_task_waits_while_all_of_its_machines_are_idle(int machinesEach)
    {
        const int Machines = 12, Tasks = 150;
        for (int seed = 0; seed < 10; seed++)
        {
            var (random, builder) = (new Random(seed), new TaskNetworkBuilder());
            int[] machines = [.. Enumerable.Range(0, Machines).Select(_ => builder.AddMachine())];
            for (int task = 0; task < Tasks; task++)
            {
                builder.AddTask();
                builder.AddMode(new(random.Next(1, 20), Release: random.Next(50)));
                random.Shuffle(machines);
                Array.ForEach(machines[..machinesEach], machine => builder.AddUse(new(machine)));
            }

            var network = builder.Build()!;
            var (dispatcher, timetable) = (new Dispatcher(network, new()), new Timetable(Tasks));
            network.Order.CopyTo(timetable.Mode, 0);
            for (int pass = 0; pass < 2; pass++)
            {
                dispatcher.Schedule([.. network.Order.Select(_ => random.NextInt64(30))], timetable);
                NetworkOracle.AssertValid(network, timetable);
                Assert.All(network.Order, task => AssertNeverWaitsInVain(network, timetable, task));
            }
        }
    }

    static void AssertNeverWaitsInVain(TaskNetwork network, Timetable timetable, int task)
    {
        var own = network.Uses[task].ToArray();
        var rivals = Array.FindAll(network.Order, other => network.Uses[other].ContainsAny(own));
        for (long time = network.Modes[task].Release; time < timetable.Start(network, task); time++)
        {
            Assert.Contains(rivals, other => timetable.Start(network, other) <= time && time < timetable.End[other]);
        }
    }

    [Fact]
    public void A_cycle_loses_the_arc_that_leads_back_in_time()
    {
        var builder = new TaskNetworkBuilder();
        for (int task = 0; task < 2; task++)
        {
            builder.AddTask();
            builder.AddMode(new(3));
        }

        builder.AddPrecedence(0, 1, -10);
        builder.AddPrecedence(1, 0);
        var network = builder.Build()!;
        Assert.Equal([1, 0], network.Order);
        Assert.Equal(1, network.Successors.ItemCount);
    }

    [Fact]
    public void Costs_that_could_overflow_give_no_network()
    {
        var builder = new TaskNetworkBuilder();
        builder.TrySetPenalty(builder.AddTask(), new(1L << 40, 0));
        builder.AddMode(new(1L << 40));
        Assert.Null(builder.Build(sumObjective: true));
    }

    static Timetable Reach(TaskNetwork network, int seed, Score goal, int steps = 20_000)
    {
        var search = new NetworkSearch(network, seed);
        for (int step = 0; step < steps && goal.Beats(search.Best.Score); step++)
        {
            search.Step();
        }

        return search.Best;
    }
}
