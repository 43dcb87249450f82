using System.Net;
using Orleans.Messaging;

namespace CpEngine.Cluster.Client;

/// <summary>
/// The nodes that a client may call: those that it was given, and those that the cluster has named since. So it
/// outlives its first node, and needs no access to Redis.
/// </summary>
internal sealed class Gateways(IPEndPoint[] given) : IGatewayListProvider
{
    public static readonly TimeSpan RefreshPeriod = TimeSpan.FromSeconds(2);

    volatile IPEndPoint[] learnt = [];
    Task learning = Task.CompletedTask;
    Connection? cluster;

    /// <summary>How long Orleans avoids a node that it could not reach.</summary>
    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(20);

    public bool IsUpdatable => true;

    /// <summary>Asks the cluster for its nodes, and does so again whenever Orleans asks for the list.</summary>
    public async Task Learn(Connection from)
    {
        cluster = from;
        try
        {
            var nodes = await from.Queue.GetNodes().ConfigureAwait(false);
            learnt = Array.ConvertAll(nodes, node => IPEndPoint.Parse(node.Name));
        }
        catch (Exception error) when (Refusal.IsPassing(error) || error is ObjectDisposedException)
        {
            // The last list stays.
        }
    }

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public Task<IList<Uri>> GetGateways()
    {
        if (cluster is not null && learning.IsCompleted)
        {
            learning = Learn(cluster);
        }

        return Task.FromResult<IList<Uri>>([.. given.Union(learnt).Select(node => node.ToGatewayUri())]);
    }
}
