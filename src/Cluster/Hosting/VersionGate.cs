using System.Diagnostics;
using System.Reflection;
using CpEngine.Linking;

namespace CpEngine.Cluster.Hosting;

/// <summary>
/// Keeps a node out of a cluster that runs another version. A clause means the same only to the same build, and a node
/// that has joined would at once host grains. Each node's row in the membership table has its version as its name.
/// </summary>
internal sealed class VersionGate(IMembershipTable table, NodeOptions options) : ILifecycleParticipant<ISiloLifecycle>
{
    static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    /// <summary>The version of this package, with that of the engine if it differs.</summary>
    public static string Own { get; } = string.Join('/', new[]
    {
        typeof(VersionGate).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion,
        SolveLink.EngineVersion,
    }.Distinct());

    public static ClusterException Refuse(string theirs, string who, string own) => new(
        ClusterFailure.VersionMismatch,
        $"The cluster runs CpEngine {theirs}, but this {who} is {own}. All nodes and clients need the same version.");

    public void Participate(ISiloLifecycle lifecycle)
    {
        // The first look writes nothing, and settles the usual case. The second comes after this node's own row is
        // written, so of two that start together at least one sees the other. Orleans strikes out dead nodes meanwhile.
        lifecycle.Subscribe<VersionGate>(ServiceLifecycleStage.AfterRuntimeGrainServices - 1, async stop =>
        {
            if (await Watch(2 * NodeSetup.SignOfLife, stop) is ({ } version, IsAlive: true))
            {
                throw Refuse(version, "node", options.Version);
            }
        });
        lifecycle.Subscribe<VersionGate>(ServiceLifecycleStage.BecomeActive - 1, async stop =>
        {
            if (await Watch(NodeSetup.TimeToJoin, stop) is ({ } version, _))
            {
                throw Refuse(version, "node", options.Version);
            }
        });
    }

    /// <summary>
    /// Waits until no row has another version, or one of them shows a sign of life, or the time is up.
    /// </summary>
    async Task<(string? Version, bool IsAlive)> Watch(TimeSpan patience, CancellationToken stop)
    {
        var (began, first) = (Stopwatch.GetTimestamp(), new Dictionary<SiloAddress, DateTime>());
        while (true)
        {
            var others = (await table.ReadAllAsync(stop)).Members.Select(row => row.Item1)
                .Where(row => row.Status != SiloStatus.Dead && row.SiloName != options.Version).ToList();
            var alive = others.Find(row =>
                !first.TryAdd(row.SiloAddress, row.IAmAliveTime) && first[row.SiloAddress] != row.IAmAliveTime);
            if (alive is not null || others.Count == 0 || Stopwatch.GetElapsedTime(began) > patience)
            {
                return ((alive ?? others.FirstOrDefault())?.SiloName, alive is not null);
            }

            await Task.Delay(Poll, stop);
        }
    }
}
