using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using StackExchange.Redis;

namespace ClusterCost;

/// <summary>A Redis server that syncs every write, and two nodes, as processes on loopback.</summary>
internal sealed class Rig : IDisposable
{
    readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cpengine-");
    readonly List<Process> processes = [];
    ConnectionMultiplexer? redis;

    /// <returns>The address of a node.</returns>
    public async Task<string> Start()
    {
        var port = FreePort();
        var server = Run(
            "redis-server", "--bind", "127.0.0.1", "--port", port, "--dir", folder.FullName, "--save", "",
            "--appendonly", "yes", "--appendfsync", "always");
        while (!(await Line(server)).Contains("Ready to accept", StringComparison.Ordinal))
        {
        }

        redis = await ConnectionMultiplexer.ConnectAsync($"127.0.0.1:{port},allowAdmin=true");
        var address = "";
        for (var node = 0; node < 2; node++)
        {
            address = $"127.0.0.1:{FreePort()}";
            await Ask(Run(Environment.ProcessPath!, MeteredNode.Verb, address, $"127.0.0.1:{port}"));
        }

        return address;
    }

    /// <summary>By each node to the other and to the client, and then by both to Redis.</summary>
    public async Task<long[]> BytesSent()
    {
        var stored = (await redis!.GetServers()[0].InfoAsync("stats"))[0]
            .First(line => line.Key == "total_net_input_bytes");
        var toRedis = long.Parse(stored.Value, CultureInfo.InvariantCulture);
        return [await Ask(processes[1]), await Ask(processes[2]), toRedis];
    }

    public void Dispose()
    {
        redis?.Dispose();
        foreach (var process in processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        folder.Delete(recursive: true);
    }

    static string FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port.ToString(CultureInfo.InvariantCulture);
    }

    static async Task<string> Line(Process process) => await process.StandardOutput.ReadLineAsync()
        ?? throw new InvalidOperationException($"{process.StartInfo.FileName} has ended.");

    static async Task<long> Ask(Process node)
    {
        await node.StandardInput.WriteLineAsync();
        return long.Parse(await Line(node), CultureInfo.InvariantCulture);
    }

    Process Run(string program, params string[] arguments)
    {
        processes.Add(Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!);
        return processes[^1];
    }
}
