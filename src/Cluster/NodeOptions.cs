using System.Security.Cryptography.X509Certificates;
using CpEngine.Cluster.Hosting;
using CpEngine.Extending;

namespace CpEngine.Cluster;

/// <summary>How a node listens, whom it trusts, and how much it takes on. The defaults need nothing else.</summary>
public sealed record NodeOptions
{
    /// <summary>The IP address and port for clients. Any address but loopback needs a certificate.</summary>
    public string Listen { get; init; } = "127.0.0.1:30000";

    /// <summary>The IP address under which others reach the node. Needed if it listens on 0.0.0.0 or [::].</summary>
    public string? Advertise { get; init; }

    /// <summary>
    /// The port for other nodes. By default it is 10,000 below that for clients, or any free one if that is taken.
    /// </summary>
    public int? PeerPort { get; init; }

    /// <summary>
    /// A Redis server, as StackExchange.Redis spells it: <c>host:6379,ssl=true,password=…</c>. Nodes that name the same
    /// one form a cluster, and keep their jobs there. Without it the node is alone, and keeps its jobs in memory.
    /// </summary>
    public string? Redis { get; init; }

    /// <summary>The most workers that it runs at a time, over all jobs: from 1 to 1,024.</summary>
    public int Cores { get; init; } = Math.Min(Environment.ProcessorCount, NodeSetup.MostCores);

    /// <summary>The most unfinished jobs, running ones included. The least value among the nodes holds.</summary>
    public int QueueCapacity { get; init; } = 1000;

    /// <summary>A finished job is dropped when this many more have finished. Give all nodes the same value.</summary>
    public int KeptJobs { get; init; } = 10_000;

    /// <summary>The node's certificate, with its private key. With it, every connection uses mutual TLS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>Trusts every certificate that this one has issued. Without it, the node trusts only its own.</summary>
    public X509Certificate2? Authority { get; init; }

    /// <summary>The codecs of your own constraints. Every node needs them.</summary>
    public IReadOnlyList<Codec> Codecs { get; init; } = [];

    internal string Version { get; init; } = VersionGate.Own;

    /// <summary>Leaves out the Redis server, whose string may hold a password.</summary>
    public override string ToString() => $"{Listen} with {Cores} cores";
}
