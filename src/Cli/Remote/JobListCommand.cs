using System.CommandLine;

namespace CpEngine.Cli;

/// <summary><c>cpengine job list</c>: the queue.</summary>
internal sealed class JobListCommand : ToolCommand
{
    readonly Option<bool> json = new("--json") { Description = "Print each status as one line of JSON." };
    readonly ClusterOptions cluster;
    readonly Terminal terminal;

    public JobListCommand(Terminal terminal)
        : base("list", "Print the unfinished jobs, the oldest first.", "cpengine job list --cluster 127.0.0.1:30000")
    {
        (cluster, this.terminal) = (new(this, terminal), terminal);
        Add(json);
    }

    protected override int Run(ParseResult arguments) => cluster.Use(arguments, async client =>
    {
        var nodes = await client.GetNodes(CancellationToken.None);
        var loads = nodes.Select(node => $"{node.Name} ({node.Seats.Length} of {node.Cores} cores busy)");
        terminal.Note($"Nodes: {string.Join(", ", loads)}");
        foreach (var status in await client.ListAsync())
        {
            StatusText.Write(terminal, status, arguments.GetValue(json));
        }

        return ExitCode.Success;
    }, CancellationToken.None);
}
