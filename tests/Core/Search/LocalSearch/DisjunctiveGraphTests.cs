using CpEngine.LocalSearch;

namespace CpEngine.Tests.Search.LocalSearch;

public class DisjunctiveGraphTests
{
    const Features Shop = Features.Choices | Features.SeveralMachines | Features.Setups | Features.Delays;

    [Theory]
    [InlineData(Shop)]
    [InlineData(Shop | Features.Overlaps | Features.Deadlines)]
    public void Paths_after_any_moves_equal_those_computed_afresh(Features features)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var (network, graph, random) = Load(seed, features);
            var timetable = new Timetable(network.TaskCount);
            for (int step = 0; step < 100; step++)
            {
                int seat = random.Next(graph.Seats.Length), machine = graph.Seats[seat].Machine;
                if (machine < 0)
                {
                    continue;
                }

                graph.TryMove(seat, graph.Modes[graph.Seats[seat].Task], random.Next(graph.Sequence(machine).Length));
                graph.Refresh();
                long[] heads = [.. graph.Heads.Reach], tails = [.. graph.Tails.Reach];
                graph.Order.MarkAllStale();
                graph.Refresh();
                Assert.Equal(graph.Heads.Reach, heads);
                Assert.Equal(graph.Tails.Reach, tails);

                graph.Save(timetable);
                timetable.Score = network.Evaluate(timetable);
                NetworkOracle.AssertValid(network, timetable);
                Assert.Equal(graph.LengthOf(timetable), graph.Length);
            }
        }
    }

    [Fact]
    public void The_estimate_of_a_swap_in_a_job_shop_is_the_longest_path_through_the_pair()
    {
        var network = RandomNetworks.JobShop(RandomNetworks.RandomJobs(5, jobs: 10, machines: 5), 5);
        var (graph, random) = Load(network, 5);
        var neighbourhood = new CriticalMoves(network, graph, random);
        for (int step = 0; step < 200; step++)
        {
            var swaps = neighbourhood.Find().ToArray().Where(move => move.Position == graph.Seats[move.Seat].Position + 1).ToArray();
            if (swaps.Length == 0)
            {
                break;
            }

            var swap = swaps[random.Next(swaps.Length)];
            int[] pair = [swap.Seat, graph.Sequence(graph.Seats[swap.Seat].Machine)[swap.Position]];
            Assert.True(graph.TryMove(swap.Seat, swap.Mode, swap.Position));
            graph.Refresh();
            Assert.Equal(swap.Estimate, pair.Max(task => graph.Heads.Reach[task] + graph.Tails.Reach[task] - graph.Heads.Length(task)));
        }
    }

    static (TaskNetwork, DisjunctiveGraph, Random) Load(int seed, Features features)
    {
        var network = RandomNetworks.Draw(seed, 20, features);
        var (graph, random) = Load(network, seed);
        return (network, graph, random);
    }

    static (DisjunctiveGraph, Random) Load(TaskNetwork network, int seed)
    {
        var random = new Random(seed);
        var timetable = new Timetable(network.TaskCount);
        for (int task = 0; task < network.TaskCount; task++)
        {
            (timetable.Mode[task], timetable.End[task]) = (network.FirstMode[task], random.Next(1000));
        }

        var graph = new DisjunctiveGraph(network);
        graph.Load(timetable, newTarget: 100);
        graph.Refresh();
        return (graph, random);
    }
}
