using System.CommandLine;
using System.Diagnostics;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary><c>cpengine job result</c>: all that <c>solve</c> would have written, from the job's id alone.</summary>
internal sealed class JobResultCommand : JobCommand
{
    readonly SolveReport report;

    public JobResultCommand(Terminal terminal)
        : base(
            terminal, "result", "Wait for a job, and write its schedule. Ctrl+C leaves it running.", " -o plan.html") =>
        report = new(this, terminal);

    protected override int Run(ParseResult arguments, string id, CancellationToken interrupted)
    {
        report.EnsureWritable(arguments, problemPath: null);
        return Cluster.Use(arguments, async client =>
        {
            var spec = await client.GetSpec(id, interrupted);
            var shown = new Presentation(JobNote.Read(spec.Note, id), Earlier: []);
            var (file, job) = (spec.Open(ToolCodecs.All), client.Follow(id));
            var view = report.Watch(arguments, shown.Look.Times, Stopwatch.GetTimestamp(), limit: null);
            if (file.Assumptions.Count == 0 && client.Rebuild(spec, file) is { } model)
            {
                Schedule found;
                using (view)
                {
                    found = await job.Schedule(model, new(), view, interrupted);
                }

                return report.Write(arguments, model, found, shown, interrupted);
            }

            SolveResult result;
            using (view)
            {
                result = await job.Result(file.Model, new() { Progress = view }, interrupted);
            }

            return report.Write(arguments, new SavedModel(file), result, shown, interrupted);
        }, interrupted);
    }
}
