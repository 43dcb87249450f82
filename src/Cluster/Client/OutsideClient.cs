using System.Net;
using System.Net.Sockets;
using CpEngine.Cluster.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace CpEngine.Cluster.Client;

/// <summary>An Orleans client of its own, without a host, which would take over the process's signals.</summary>
internal sealed class OutsideClient : IAsyncDisposable
{
    static readonly TimeSpan TimeToOpen = TimeSpan.FromSeconds(10), TimeToClose = TimeSpan.FromSeconds(1);

    readonly ServiceProvider services;

    OutsideClient(Gateways gateways, MutualTls? tls, string name, ClusterClientOptions options)
    {
        services = new ServiceCollection().AddLogging().AddOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(NodeSetup.Name);
            client.Configure<GatewayOptions>(own => own.GatewayListRefreshPeriod = Gateways.RefreshPeriod);
            client.Configure<ConnectionOptions>(own => own.OpenConnectionTimeout = TimeToOpen);

            // This only labels the client. Orleans would otherwise look the machine up.
            client.Configure<ClientMessagingOptions>(own => own.LocalAddress = IPAddress.Loopback);
            client.Services.AddSingleton<IGatewayListProvider>(gateways);
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            if (tls is not null)
            {
                client.UseTls(tls.Configure);
            }
        }).BuildServiceProvider();
        Connection = new(services.GetRequiredService<IGrainFactory>(), name, options);
    }

    public Connection Connection { get; }

    public static async Task<OutsideClient> Connect(
        string address, ClusterClientOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options.Codecs, nameof(options.Codecs));
        if (options.Patience < TimeSpan.Zero && options.Patience != Timeout.InfiniteTimeSpan)
        {
            throw new ArgumentOutOfRangeException(nameof(options), "Patience must be 0 or more, or infinite.");
        }

        var tls = MutualTls.Of(options.Certificate, options.Authority, isNode: false);
        var nodes = await Resolve(address, cancellation).ConfigureAwait(false);
        if (tls is null && Array.Find(nodes, node => !IPAddress.IsLoopback(node.Address)) is { } open)
        {
            throw new ArgumentException(
                $"{open.Address} is not a loopback address, so a node there needs mutual TLS. Give a certificate.");
        }

        var gateways = new Gateways(nodes);
        var client = new OutsideClient(gateways, tls, address, options);
        try
        {
            await client.Start(address, tls is not null, cancellation).ConfigureAwait(false);
            var version = await client.Connection.Call(client.Connection.Queue.GetVersion, cancellation)
                .ConfigureAwait(false);
            if (version != options.Version)
            {
                throw VersionGate.Refuse(version, "client", options.Version);
            }

            await gateways.Learn(client.Connection).WaitAsync(cancellation).ConfigureAwait(false);
            return client;
        }
        catch
        {
            await client.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        Connection.Close();
        using var patience = new CancellationTokenSource(TimeToClose);
        foreach (var service in services.GetServices<IHostedService>().Reverse())
        {
            await service.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await services.DisposeAsync().ConfigureAwait(false);
    }

    static async Task<IPEndPoint[]> Resolve(string address, CancellationToken cancellation)
    {
        List<IPEndPoint> nodes = [];
        foreach (var (host, port) in address.Split(',', StringSplitOptions.TrimEntries).Select(HostAndPort.Parse))
        {
            try
            {
                var found = IPAddress.TryParse(host, out var literal)
                    ? [literal]
                    : await Dns.GetHostAddressesAsync(host, cancellation).ConfigureAwait(false);
                nodes.AddRange(found.Select(one => new IPEndPoint(one, port)));
            }
            catch (SocketException error)
            {
                throw new ClusterException(ClusterFailure.Unreachable, $"No machine is known as '{host}'.", error);
            }
        }

        return [.. nodes];
    }

    async Task Start(string address, bool usesTls, CancellationToken cancellation)
    {
        try
        {
            foreach (var service in services.GetServices<IHostedService>())
            {
                await service.StartAsync(cancellation).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (Refusal.IsPassing(error) && !cancellation.IsCancellationRequested)
        {
            // Orleans keeps the socket's error only as text.
            var message = error.ToString().Contains(nameof(SocketError.ConnectionRefused), StringComparison.Ordinal)
                ? $"No node listens at {address}."
                : $"No node at {address} accepted the connection. " + (usesTls
                    ? "If one runs there, it and this client do not trust each other's certificates, or it has none."
                    : "If one runs there, it needs a certificate from its clients.");
            throw new ClusterException(ClusterFailure.Unreachable, message, error);
        }
    }
}
