using System.CommandLine;
using System.Diagnostics;
using CpEngine.Cluster;
using CpEngine.Cluster.Travel;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary><c>cpengine solve --cluster</c>: submits the model, and then waits for it or leaves.</summary>
internal sealed class RemoteSolve
{
    readonly Option<bool> detach =
        new("--detach") { Description = "With --cluster: print the job's id, and do not wait." };
    readonly TextOption owner =
        new("--owner", "name", "With --cluster: whose share of the cores to use. By default yours.");
    readonly ClusterOptions cluster;
    readonly SolveReport report;
    readonly Terminal terminal;

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public RemoteSolve(Command command, Terminal terminal, SolveReport report)
    {
        (cluster, this.terminal, this.report) = (new(command, terminal), terminal, report);
        command.Add(detach);
        command.Add(owner);
    }

    /// <summary>Whether a cluster is named. Options that do not go together are refused.</summary>
    public bool IsWanted(ParseResult arguments) => cluster.IsGiven(arguments, detach, owner)
        && (arguments.GetValue(detach) && report.IsShaped(arguments)
            ? throw new UsageException(
                "With --detach there is no result yet. Give its options to 'cpengine job result'.")
            : true);

    public int Run(
        ParseResult arguments,
        SchedulingModel model,
        SolveOptions options,
        Presentation shown,
        CancellationToken stop) =>
        cluster.Use(arguments, async client =>
        {
            var spec = JobSpec.Of(model, options, OwnerOf(arguments), ToolCodecs.All);
            if (await Submit(client, spec, arguments, shown.Look) is not { } id)
            {
                return ExitCode.Success;
            }

            Schedule found;
            using (var view = report.Watch(arguments, shown.Look.Times, Stopwatch.GetTimestamp(), options.TimeLimit))
            {
                found = await client.Attend(
                    id, job => job.Schedule(model, options, view, CancellationToken.None), stop);
            }

            return report.Write(arguments, model, found, shown with { Search = Here(options) }, stop);
        }, stop);

    public int Run(
        ParseResult arguments, SavedModel model, SolveOptions options, Presentation shown, CancellationToken stop) =>
        cluster.Use(arguments, async client =>
        {
            var spec = JobSpec.Of(model.File.Model, options, OwnerOf(arguments), ToolCodecs.All);
            if (await Submit(client, spec, arguments, shown.Look) is not { } id)
            {
                return ExitCode.Success;
            }

            SolveResult result;
            using (var view = report.Watch(arguments, shown.Look.Times, Stopwatch.GetTimestamp(), options.TimeLimit))
            {
                var watched = options with { Progress = view };
                result = await client.Attend(
                    id, job => job.Result(model.File.Model, watched, CancellationToken.None), stop);
            }

            return report.Write(arguments, model, result, shown with { Search = Here(options) }, stop);
        }, stop);

    /// <summary>The reason why there is no schedule is looked for on this machine.</summary>
    static SolveOptions Here(SolveOptions options) =>
        options with { Workers = Math.Min(options.Workers, new SolveOptions().Workers) };

    string OwnerOf(ParseResult arguments) =>
        owner.Text(arguments) is not { } name ? $"{Environment.UserName}@{Environment.MachineName}"
        : string.IsNullOrWhiteSpace(name) ? throw owner.Expected(name, "a name")
        : name;

    /// <returns>The job's id, or null if it is not to be waited for.</returns>
    async Task<string?> Submit(ClusterClient client, JobSpec spec, ParseResult arguments, WriteOptions look)
    {
        var id = await client.Submit(spec with { Note = JobNote.Write(look) }, CancellationToken.None);
        if (arguments.GetValue(detach))
        {
            using var output = terminal.OpenText();
            output.WriteLine(id);
            return null;
        }

        if (!report.IsQuiet(arguments))
        {
            terminal.Note($"Submitted as job {id}.");
        }

        return id;
    }
}
