using System.CommandLine;
using CpEngine.Cluster;

namespace CpEngine.Cli;

/// <summary><c>cpengine job status</c>, <c>watch</c> and <c>cancel</c>, which all print how a job stands.</summary>
internal sealed class JobStatusCommand : JobCommand
{
    readonly Option<bool> json = new("--json") { Description = "Print each status as one line of JSON." };
    readonly Verb verb;

    public JobStatusCommand(Terminal terminal, Verb verb)
        : base(terminal, Words(verb).Name, Words(verb).Description)
    {
        this.verb = verb;
        Add(json);
    }

    public enum Verb
    {
        Status,
        Watch,
        Cancel,
    }

    protected override int Run(ParseResult arguments, string id, CancellationToken interrupted) =>
        Cluster.Use(arguments, async client =>
        {
            if (verb == Verb.Cancel)
            {
                await client.CancelAsync(id, interrupted);
            }

            var status = await client.GetStatusAsync(id, interrupted);
            if (verb != Verb.Cancel)
            {
                StatusText.Write(Terminal, status, arguments.GetValue(json));
            }

            if (verb != Verb.Status)
            {
                await foreach (var next in client.WatchAsync(id, interrupted))
                {
                    var isShown = verb == Verb.Cancel
                        ? next.State is JobState.Finished or JobState.Failed
                        : StatusText.Differ(status, next);
                    status = next;
                    if (isShown)
                    {
                        StatusText.Write(Terminal, status, arguments.GetValue(json));
                    }
                }
            }

            return status.State == JobState.Failed ? ExitCode.ClusterFailed : ExitCode.Success;
        }, interrupted);

    static (string Name, string Description) Words(Verb verb) => verb switch
    {
        Verb.Status => ("status", "Print how a job stands."),
        Verb.Watch => ("watch", "Print each change in a job until it is over. Ctrl+C leaves it running."),
        _ => ("cancel", "Stop a job. Its best schedule can still be fetched."),
    };
}
