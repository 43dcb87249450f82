using CpEngine.Cluster.Queueing;

namespace CpEngine.Cluster.Tests;

public sealed class SeatingTests
{
    [Fact]
    public void Owners_take_turns_however_many_jobs_each_has_queued()
    {
        List<Ticket> tickets = [.. "aaaaabbc".Select((owner, job) => new Ticket($"{job}", $"{owner}", 1))];
        var (seating, node, order) = (new Seating(), Node(1), "");
        while (tickets.Count > 0)
        {
            node = node with { Seats = seating.Arrange([.. tickets], [node])[0] };
            var running = tickets.Single(ticket => ticket.Id == node.Seats.Single().Job);
            order += running.Owner;
            tickets.Remove(running);
        }

        Assert.Equal("abcabaaa", order);
    }

    [Fact]
    public void Spare_cores_are_shared_by_owner_and_then_by_job()
    {
        Ticket[] tickets = [new("a1", "a", 64), new("a2", "a", 64), new("b", "b", 64), new("c", "c", 2)];

        var seats = new Seating().Arrange(tickets, [Node(8), Node(2)])
            .SelectMany(own => own).ToLookup(seat => seat.Job);

        Assert.Equal([2, 2, 4, 2], tickets.Select(ticket => seats[ticket.Id].Count()));
    }

    [Fact]
    public void Whatever_comes_and_goes_no_core_idles_needlessly_and_no_worker_moves()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (random, seating) = (new Random(seed), new Seating());
            var (tickets, nodes) = (new List<Ticket>(), new List<NodeReport>());
            for (var step = 0; step < 40; step++)
            {
                Change(tickets, () => new($"{step}", $"{random.Next(3)}", random.Next(1, 6)), random);
                Change(nodes, () => Node(random.Next(1, 5)), random);
                var seats = seating.Arrange([.. tickets], [.. nodes]);
                var jobs = seats.SelectMany(own => own).ToLookup(seat => seat.Job, seat => seat.Worker);

                var usable = Math.Min(nodes.Sum(node => node.Cores), tickets.Sum(ticket => ticket.Workers));
                Assert.Equal(usable, seats.Sum(own => own.Length));
                Assert.All(jobs, workers => Assert.Equal(Enumerable.Range(0, workers.Count()), workers.Order()));
                Assert.All(tickets, ticket => Assert.InRange(jobs[ticket.Id].Count(), 0, ticket.Workers));
                Assert.True(jobs.Count == tickets.Count || jobs.All(workers => workers.Count() == 1));
                foreach (var (node, own) in nodes.Zip(seats))
                {
                    var lost = node.Seats.Except(own).Where(seat => tickets.Exists(ticket => ticket.Id == seat.Job));
                    Assert.InRange(own.Length, 0, node.Cores);
                    Assert.All(lost, seat => Assert.InRange(jobs[seat.Job].Count(), 1, seat.Worker));
                }

                nodes = [.. nodes.Zip(seats, (node, own) => node with { Seats = own })];
                Assert.Equal(seats, seating.Arrange([.. tickets], [.. nodes]));
            }
        }
    }

    static void Change<T>(List<T> items, Func<T> create, Random random)
    {
        if (random.Next(3) is var choice && choice == 0)
        {
            items.Add(create());
        }
        else if (choice == 1 && items.Count > 1)
        {
            items.RemoveAt(random.Next(items.Count));
        }
    }

    static NodeReport Node(int cores) => new(null, "node", cores, 1000, []);
}
