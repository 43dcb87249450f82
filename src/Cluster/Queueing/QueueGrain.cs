using System.Diagnostics;
using CpEngine.Cluster.Jobs;
using CpEngine.Cluster.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace CpEngine.Cluster.Queueing;

/// <summary>The durable part of the queue.</summary>
/// <param name="Tickets">The unfinished jobs, the oldest first.</param>
/// <param name="Finished">How many jobs have ever finished.</param>
internal sealed record QueueState(Ticket[] Tickets, long Finished);

/// <summary>
/// Stores only the list of jobs. Who runs what is learnt anew from the nodes, which keep calling, so this grain comes
/// back by itself when its own node dies. Which nodes are dead is for Orleans to say.
/// </summary>
[GrainType("queue")]
internal sealed class QueueGrain(
    [FromKeyedServices(Blob.Provider)] IGrainStorage storage, IClusterMembershipService membership, NodeOptions options)
    : Grain, IQueueGrain
{
    static readonly TimeSpan LongPoll = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A new activation waits this long for every node to report, lest it move workers that are running.
    /// </summary>
    static readonly TimeSpan RollCall = TimeSpan.FromSeconds(3);

    static readonly QueueState Empty = new([], 0);

    readonly Dictionary<SiloAddress, NodeReport> nodes = [];
    readonly Seating seating = new();
    readonly Signal changed = new();
    readonly long began = Stopwatch.GetTimestamp();

    /// <summary>The list that the seats were arranged for; null if the nodes have changed since.</summary>
    Ticket[]? arranged;

    Stored<QueueState> State => field ??= new(storage, this.GetGrainId(), "tickets");

    bool HasHeardAll => Stopwatch.GetElapsedTime(began) > RollCall || membership.CurrentSnapshot.Members.Values
        .All(member => member.Status != SiloStatus.Active || nodes.ContainsKey(member.SiloAddress));

    public static IQueueGrain In(IGrainFactory grains) => grains.GetGrain<IQueueGrain>("jobs");

    public Task<string> GetVersion() => Task.FromResult(options.Version);

    public async Task<NodeReport[]> GetNodes()
    {
        while (!HasHeardAll)
        {
            await Signal.Await(changed.Next, LongPoll / 4);
        }

        DropTheDead();
        return [.. nodes.Values];
    }

    public async Task<Ticket[]> GetTickets() => (await Read()).Tickets;

    public async Task Admit(Ticket ticket)
    {
        var stored = await State.Read();
        var state = stored ?? Empty;
        if (Array.Exists(state.Tickets, other => other.Id == ticket.Id))
        {
            return;
        }

        var capacity = nodes.Values.Select(node => node.QueueCapacity).Append(options.QueueCapacity).Min();
        if (state.Tickets.Length >= capacity)
        {
            throw new Refusal(
                ClusterFailure.QueueFull,
                $"The queue is full: it holds {state.Tickets.Length} unfinished jobs. Submit again later.");
        }

        await State.Write(stored, state with { Tickets = [.. state.Tickets, ticket] });
        changed.Raise();
    }

    public async Task Retire(string id)
    {
        var state = await Read();
        var rest = Array.FindAll(state.Tickets, ticket => ticket.Id != id);
        if (rest.Length < state.Tickets.Length)
        {
            await State.Write(state, new(rest, state.Finished + 1));
            changed.Raise();

            // A fault here keeps a job for ever, but never drops one early.
            await Replace(state.Finished, id);
            if (state.Finished >= options.KeptJobs && await Replace(state.Finished - options.KeptJobs, null) is { } old)
            {
                await GrainFactory.GetGrain<IJobGrain>(old).Forget();
            }
        }
    }

    public async Task<Seat[]> Sync(NodeReport node)
    {
        if (nodes.TryAdd(node.Silo, node))
        {
            arranged = null;
            changed.Raise();
        }

        var asked = Stopwatch.GetTimestamp();
        while (true)
        {
            var change = changed.Next;
            Arrange((await Read()).Tickets);
            var seats = nodes.GetValueOrDefault(node.Silo)?.Seats ?? [];
            var left = LongPoll - Stopwatch.GetElapsedTime(asked);
            if (left <= TimeSpan.Zero || !seats.SequenceEqual(node.Seats))
            {
                return seats;
            }

            await Signal.Await(change, left);
        }
    }

    async Task<QueueState> Read() => await State.Read() ?? Empty;

    /// <summary>Sets the id of the job that finished in a given place, and returns the one that was there.</summary>
    async Task<string?> Replace(long place, string? id)
    {
        var entry = new Stored<string>(storage, this.GetGrainId(), $"finished-{place}");
        var old = await entry.Read();
        if (old != id)
        {
            await entry.Write(old, id);
        }

        return old;
    }

    void DropTheDead()
    {
        var snapshot = membership.CurrentSnapshot;
        foreach (var silo in nodes.Keys.Where(silo => snapshot.GetSiloStatus(silo).IsTerminating()).ToList())
        {
            nodes.Remove(silo);
            arranged = null;
        }
    }

    void Arrange(Ticket[] tickets)
    {
        DropTheDead();
        if (arranged != tickets && HasHeardAll)
        {
            NodeReport[] all = [.. nodes.Values];
            foreach (var (node, seats) in all.Zip(seating.Arrange(tickets, all)))
            {
                nodes[node.Silo] = node with { Seats = seats };
            }

            arranged = tickets;
            changed.Raise();
        }
    }
}
