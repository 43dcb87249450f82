using Orleans.Concurrency;

namespace CpEngine.Cluster.Queueing;

/// <summary>The cluster's one queue: which jobs are unfinished, and which core runs what.</summary>
[Alias("cpengine.queue")]
internal interface IQueueGrain : IGrainWithStringKey
{
    /// <summary>A client's first call. It keeps its shape in every release, so that others can be told apart.</summary>
    [Alias("version")]
    [AlwaysInterleave]
    [ResponseTimeout("00:00:05")]
    Task<string> GetVersion();

    [Alias("nodes")]
    [AlwaysInterleave]
    [ResponseTimeout("00:00:05")]
    Task<NodeReport[]> GetNodes();

    [Alias("tickets")]
    [ResponseTimeout("00:00:10")]
    Task<Ticket[]> GetTickets();

    /// <summary>Stores a job's place, unless the queue is full.</summary>
    [Alias("admit")]
    [ResponseTimeout("00:00:10")]
    Task Admit(Ticket ticket);

    /// <summary>Gives up the place of a job that is over.</summary>
    [Alias("retire")]
    [ResponseTimeout("00:00:10")]
    Task Retire(string id);

    /// <summary>Returns what a node should run: at once if that is news to it, and otherwise after a while.</summary>
    [Alias("sync")]
    [AlwaysInterleave]
    [ResponseTimeout("00:00:05")]
    Task<Seat[]> Sync(NodeReport node);
}

/// <summary>An unfinished job, and the most workers that it can use.</summary>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.ticket")]
internal sealed record Ticket(string Id, string Owner, int Workers);

/// <summary>One core's work: a job's worker of that number, which settles its seed and its role.</summary>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.seat")]
internal sealed record Seat(string Job, int Worker);

/// <summary>What a node offers, and what it runs now.</summary>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.node")]
internal sealed record NodeReport(SiloAddress Silo, string Name, int Cores, int QueueCapacity, Seat[] Seats);
