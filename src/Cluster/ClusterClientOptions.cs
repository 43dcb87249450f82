using System.Security.Cryptography.X509Certificates;
using CpEngine.Cluster.Hosting;
using CpEngine.Extending;

namespace CpEngine.Cluster;

/// <summary>How a client connects to a cluster.</summary>
public sealed record ClusterClientOptions
{
    /// <summary>The client's certificate, with its private key. Needed if the nodes have one.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>Trusts every certificate that this one has issued. Without it, only the client's own.</summary>
    public X509Certificate2? Authority { get; init; }

    /// <summary>The codecs of your own constraints. The nodes need the same.</summary>
    public IReadOnlyList<Codec> Codecs { get; init; } = [];

    /// <summary>How long a call goes on trying while the cluster does not answer, as when a node has died.</summary>
    /// <remarks>With <see cref="Timeout.InfiniteTimeSpan"/> it never gives up.</remarks>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);

    internal string Version { get; init; } = VersionGate.Own;
}
