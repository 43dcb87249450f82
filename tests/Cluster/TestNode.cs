using CpEngine.Cluster.Hosting;
using CpEngine.Cluster.Storage;
using CpEngine.Extending;
using CpEngine.Models;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans;
using Orleans.Runtime;
using Orleans.Storage;

namespace CpEngine.Cluster.Tests;

/// <summary>A node in this process, on a free loopback port, whose storage can be made to fail.</summary>
public sealed class TestNode : IAsyncLifetime
{
    IHost host;

    public static JobShopModel HardShop => new(TaillardGenerator.JobShop(20, 20, 1, 2));

    public static JobShopModel EasyShop => new(TaillardGenerator.JobShop(4, 4, 1, 2));

    public NodeOptions Options { get; init; } =
        new() { Cores = 2, QueueCapacity = 3, KeptJobs = 4, Codecs = [Even.Codec] };

    public string Address => host.Services.GetRequiredService<NodeAddresses>().Name;

    public ClusterClient Client => host.Services.GetRequiredService<ClusterClient>();

    internal FickleStorage Storage { get; } = new();

    public async Task InitializeAsync()
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.AddCpEngineNode(Options with { Listen = "127.0.0.1:0" });
        var real = builder.Services.Last(
            service => service.ServiceType == typeof(IGrainStorage) && service.IsKeyedService);
        builder.Services.AddKeyedSingleton<IGrainStorage>(Blob.Provider, (provider, key) =>
        {
            Storage.Inner = (IGrainStorage)real.KeyedImplementationFactory(provider, key);
            return Storage;
        });
        host = builder.Build();
        await host.StartAsync();
    }

    public async Task DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }

    public async Task<JobStatus> Until(string id, Func<JobStatus, bool> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        return await Client.WatchAsync(id, patience.Token).FirstAsync(holds);
    }
}

internal sealed class FickleStorage : IGrainStorage
{
    public IGrainStorage Inner { get; set; }

    public bool IsAway { get; set; }

    /// <summary>Whether to report a failure of a write that has been made.</summary>
    public Func<bool> LosesAnswer { get; set; } = () => false;

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        IsAway ? throw new IOException() : Inner.ReadStateAsync(stateName, grainId, grainState);

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await (IsAway ? throw new IOException() : Inner.WriteStateAsync(stateName, grainId, grainState));
        if (LosesAnswer())
        {
            throw new IOException();
        }
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Inner.ClearStateAsync(stateName, grainId, grainState);
}

/// <summary>A user's constraint. Its checker throws at 13.</summary>
internal sealed class Even(Expr number) : Constraint([number])
{
    public static readonly Codec Codec =
        Codec.Of<Even>("test.even", (writer, rule) => writer.Part(rule.Number), reader => new(reader.Part<Expr>()));

    public Expr Number => number;

    public override bool IsSatisfiedBy(Solution solution) =>
        solution[number] == 13 ? throw new InvalidOperationException("Unlucky.") : solution[number] % 2 == 0;
}
