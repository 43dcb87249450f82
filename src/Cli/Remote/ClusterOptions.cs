using System.CommandLine;
using CpEngine.Cluster;

namespace CpEngine.Cli;

/// <summary>The options that say how to reach a cluster.</summary>
/// <remarks>
/// Every start of the tool makes these, so only <see cref="Use"/> may touch the cluster's assemblies.
/// </remarks>
internal sealed class ClusterOptions
{
    readonly TextOption address =
        new("--cluster", "address", "A node, such as 127.0.0.1:30000, or several with commas between.");
    readonly CertificateOptions certificates;
    readonly Terminal terminal;

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public ClusterOptions(Command command, Terminal terminal)
    {
        command.Add(address);
        (certificates, this.terminal) = (new(command), terminal);
    }

    /// <summary>
    /// Whether a cluster is named. Without one, its options and the <paramref name="others"/> are refused.
    /// </summary>
    public bool IsGiven(ParseResult arguments, params Option[] others)
    {
        if (address.Text(arguments) is not null)
        {
            return true;
        }

        Option[] all = [.. certificates.All, .. others];
        return Array.Find(all, option => arguments.GetResult(option) is { Implicit: false }) is { } lone
            ? throw new UsageException($"{lone.Name} needs --cluster.")
            : false;
    }

    /// <summary>Connects, does the work, and turns what the cluster refuses into a message and an exit code.</summary>
    public int Use(ParseResult arguments, Func<ClusterClient, Task<int>> work, CancellationToken interrupted)
    {
        var where = address.Text(arguments)
            ?? throw new UsageException("Name a node with --cluster, such as 127.0.0.1:30000.");
        var (own, authority) = certificates.Read(arguments);
        var options = new ClusterClientOptions { Certificate = own, Authority = authority, Codecs = ToolCodecs.All };
        try
        {
            using var cluster = ClusterClient.ConnectAsync(where, options, interrupted).GetAwaiter().GetResult();
            return work(cluster).GetAwaiter().GetResult();
        }
        catch (ClusterException error)
        {
            terminal.Error(error.Message);
            return error.Failure == ClusterFailure.UnknownJob ? ExitCode.BadInput : ExitCode.ClusterFailed;
        }
        catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
        {
            terminal.Note("Stopped waiting. No job was cancelled.");
            return ExitCode.NoAnswer;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or InvalidDataException)
        {
            throw UsageException.From(error);
        }
    }
}
