using CpEngine.Cluster.Hosting;
using Microsoft.Extensions.Hosting;

namespace CpEngine.Cluster;

/// <summary>Hosts a node inside an app.</summary>
public static class NodeHostingExtensions
{
    /// <summary>
    /// Runs a node for as long as the host runs, and adds a <see cref="ClusterClient"/> as a service.
    /// </summary>
    /// <remarks>
    /// The node is the host's one Orleans silo. Starting the host throws a <see cref="ClusterException"/> if Redis is
    /// away, or if the cluster runs another version.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// An option is wrong, such as an address other than loopback without a certificate.
    /// </exception>
    /// <exception cref="IOException">The address is in use, or is not this machine's.</exception>
    public static IHostApplicationBuilder AddCpEngineNode(
        this IHostApplicationBuilder builder, NodeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        new NodeSetup(options ?? new()).AddTo(builder.Services);
        return builder;
    }

    /// <inheritdoc cref="AddCpEngineNode(IHostApplicationBuilder, NodeOptions)"/>
    public static IHostBuilder AddCpEngineNode(this IHostBuilder builder, NodeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var setup = new NodeSetup(options ?? new());
        return builder.ConfigureServices((_, services) => setup.AddTo(services));
    }
}
