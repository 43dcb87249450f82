using System.CommandLine;

namespace CpEngine.Cli;

/// <summary>A command on one job of a cluster.</summary>
internal abstract class JobCommand : ToolCommand
{
    readonly Argument<string> id =
        new("id") { Description = "The job's id, as 'cpengine solve --cluster' printed it." };

    protected JobCommand(Terminal terminal, string name, string description, string more = "")
        : base(name, description, $"cpengine job {name} 5f0c9a1e77b2d304 --cluster 127.0.0.1:30000{more}")
    {
        Add(id);
        (Terminal, Cluster) = (terminal, new(this, terminal));
    }

    protected Terminal Terminal { get; }

    protected ClusterOptions Cluster { get; }

    public static Command Group(Terminal terminal) => new("job", "Follow, fetch or cancel a job on a cluster.")
    {
        new JobResultCommand(terminal),
        new JobStatusCommand(terminal, JobStatusCommand.Verb.Status),
        new JobStatusCommand(terminal, JobStatusCommand.Verb.Watch),
        new JobStatusCommand(terminal, JobStatusCommand.Verb.Cancel),
        new JobListCommand(terminal),
    };

    protected sealed override int Run(ParseResult arguments)
    {
        // Never disposed: a signal may still be on its way at the end.
        var interrupted = new CancellationTokenSource();
        using var interrupts = Terminal.OnInterrupt(interrupted.Cancel);
        return Run(arguments, arguments.GetRequiredValue(id), interrupted.Token);
    }

    protected abstract int Run(ParseResult arguments, string id, CancellationToken interrupted);
}
