using CpEngine.Cluster.Storage;
using CpEngine.Cluster.Working;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace CpEngine.Cluster.Hosting;

/// <summary>Checks a node's options, and turns them into an Orleans silo with the node's own services.</summary>
internal sealed class NodeSetup
{
    public const int MostCores = 1024;

    /// <summary>How often a node stamps its row in the membership table.</summary>
    public static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(2);

    public static readonly TimeSpan TimeToJoin = TimeSpan.FromSeconds(60);

    /// <summary>Three missed probes make a node dead. Workers keep every core busy, so less would be hasty.</summary>
    static readonly TimeSpan Probe = TimeSpan.FromSeconds(2);

    static readonly TimeSpan TableRefresh = TimeSpan.FromSeconds(5);

    readonly NodeOptions options;
    readonly MutualTls? tls;
    readonly RedisConnection? redis;
    readonly NodeAddresses addresses;

    public NodeSetup(NodeOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Cores, 1, nameof(options.Cores));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Cores, MostCores, nameof(options.Cores));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.QueueCapacity, 1, nameof(options.QueueCapacity));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.KeptJobs, 1, nameof(options.KeptJobs));
        ArgumentNullException.ThrowIfNull(options.Codecs, nameof(options.Codecs));

        // Codecs that clash are refused now, and not with each job.
        new ModelFile(new()).Save(Stream.Null, Travel.JobSpec.WithOurs(options.Codecs));
        this.options = options;
        tls = MutualTls.Of(options.Certificate, options.Authority, isNode: true);
        redis = options.Redis is null ? null : new(options.Redis);
        addresses = NodeAddresses.Of(options);
    }

    /// <summary>The ids also begin each key in Redis.</summary>
    public static void Name(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = "cpengine";

    public void AddTo(IServiceCollection services)
    {
        services.AddSingleton(options).AddSingleton(addresses);
        services.AddOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(Name);
            silo.Configure<SiloOptions>(own => own.SiloName = options.Version);
            silo.Configure<EndpointOptions>(Listen);
            silo.Configure<ClusterMembershipOptions>(DetectFaults);
            if (tls is not null)
            {
                silo.UseTls(tls.Configure);
            }

            if (redis is null)
            {
                silo.UseDevelopmentClustering(new System.Net.IPEndPoint(addresses.Advertised, addresses.Peers.Port));
                silo.AddMemoryGrainStorage(Blob.Provider, memory => memory.Configure(
                    store => (store.NumStorageGrains, store.GrainStorageSerializer) = (1, Blob.Serializer)));
            }
            else
            {
                UseRedis(silo, redis);
            }
        });

        // After the silo, so that it starts later and stops sooner.
        services.AddHostedService<Node>();
        services.AddSingleton(provider => new ClusterClient(
            new(provider.GetRequiredService<IGrainFactory>(), addresses.Name, new() { Codecs = options.Codecs })));
    }

    static void DetectFaults(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = membership.MinProbeTimeout = Probe;
        membership.IAmAliveTablePublishTimeout = SignOfLife;
        membership.TableRefreshTimeout = TableRefresh;
        membership.MaxJoinAttemptTime = TimeToJoin;
    }

    static void UseRedis(ISiloBuilder silo, RedisConnection redis)
    {
        // Through a factory, and resolved below, so that the host disposes it.
        silo.Services.AddSingleton(_ => redis);
        silo.Services.AddSingleton<ILifecycleParticipant<ISiloLifecycle>, VersionGate>();
        silo.UseRedisClustering(members =>
            (members.ConfigurationOptions, members.CreateMultiplexer) = (redis.Options, _ => redis.Share()));
        silo.AddRedisGrainStorage(Blob.Provider, builder => builder.Configure<RedisConnection>((store, shared) =>
        {
            (store.ConfigurationOptions, store.CreateMultiplexer) = (shared.Options, _ => shared.Share());
            (store.GrainStorageSerializer, store.DeleteStateOnClear) = (Blob.Serializer, true);
        }));
    }

    void Listen(EndpointOptions ends)
    {
        ends.AdvertisedIPAddress = addresses.Advertised;
        (ends.GatewayPort, ends.GatewayListeningEndpoint) = (addresses.Clients.Port, addresses.Clients);
        (ends.SiloPort, ends.SiloListeningEndpoint) = (addresses.Peers.Port, addresses.Peers);
    }
}
