namespace CpEngine.Cluster.Queueing;

/// <summary>
/// Divides the nodes' cores among the jobs, by max-min fairness: between owners, then between their jobs.
/// </summary>
/// <remarks>
/// No job gets a second core while another waits for its first, and none loses its last core to another. Owners who
/// hold equally many take turns. A job's workers are numbered from 0 without gaps, and stay where they are if they can.
/// </remarks>
internal sealed class Seating
{
    /// <summary>When each owner last arrived, or began or ended a job. The earliest is next.</summary>
    readonly Dictionary<string, long> turns = [];

    Ticket[] known = [];
    long clock;

    /// <param name="tickets">The unfinished jobs, the oldest first.</param>
    /// <param name="nodes">The nodes, with the seats that they have.</param>
    /// <returns>The new seats of each node.</returns>
    public Seat[][] Arrange(Ticket[] tickets, NodeReport[] nodes)
    {
        NoteTurns(tickets);
        var running = nodes.SelectMany(node => node.Seats, (_, seat) => seat.Job).ToHashSet();
        var quotas = Divide(tickets, nodes.Sum(node => node.Cores), running);
        var wanted = tickets.SelectMany(
            (ticket, job) => Enumerable.Range(0, quotas[job]).Select(worker => new Seat(ticket.Id, worker))).ToList();
        var missing = wanted.ToHashSet();
        var seats = Array.ConvertAll(nodes, node => node.Seats.Where(missing.Remove).Take(node.Cores).ToList());
        foreach (var seat in wanted.Where(missing.Contains))
        {
            // A node that has the model already, or else the emptiest.
            var best = Enumerable.Range(0, nodes.Length).Where(node => Free(node) > 0)
                .MaxBy(node => (seats[node].Exists(other => other.Job == seat.Job), Free(node)));
            seats[best].Add(seat);
        }

        return Array.ConvertAll(seats, list => list.ToArray());

        int Free(int node) => nodes[node].Cores - seats[node].Count;
    }

    void NoteTurns(Ticket[] tickets)
    {
        foreach (var ticket in tickets)
        {
            turns.TryAdd(ticket.Owner, ++clock);
        }

        foreach (var ended in known.Except(tickets))
        {
            turns[ended.Owner] = ++clock;
        }

        foreach (var gone in turns.Keys.Except(tickets.Select(ticket => ticket.Owner)).ToList())
        {
            turns.Remove(gone);
        }

        known = tickets;
    }

    int[] Divide(Ticket[] tickets, int cores, HashSet<string> running)
    {
        var quotas = new int[tickets.Length];
        var held = turns.Keys.ToDictionary(owner => owner, _ => 0);
        var jobs = Enumerable.Range(0, tickets.Length).ToList();
        for (; cores > 0 && jobs.Count > 0; cores--)
        {
            var next = jobs.MinBy(Rank);
            var ticket = tickets[next];
            if (quotas[next] == 0 && !running.Contains(ticket.Id))
            {
                turns[ticket.Owner] = ++clock;
            }

            held[ticket.Owner]++;
            if (++quotas[next] == ticket.Workers)
            {
                jobs.Remove(next);
            }
        }

        return quotas;

        // Turns decide only who begins. Among further cores they would make a spare one change hands needlessly.
        (int Need, int Held, long Turn, int Age) Rank(int job) => quotas[job] > 0
            ? (2, held[tickets[job].Owner], quotas[job], job)
            : (running.Contains(tickets[job].Id) ? 0 : 1, held[tickets[job].Owner], turns[tickets[job].Owner], job);
    }
}
