using System.CommandLine;
using System.Text.Json;
using CpEngine.Formats;
using CpEngine.Formats.Charts;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary><c>cpengine why</c>: says what the late orders of a plant's plan waited for.</summary>
internal sealed class WhyCommand : ToolCommand
{
    readonly Terminal terminal;
    readonly ModelOptions modelOptions;
    readonly ProblemInput input;
    readonly Argument<string> result =
        new("result") { Description = "The plan, as saved by solve --output FILE.json." };
    readonly TextOption order = new("--order", "name", "The order to explain. By default, each one that is late.");
    readonly Option<bool> json = new("--json") { Description = "Print the delays as JSON." };

    public WhyCommand(Terminal terminal)
        : base("why", "Say what a plant's late orders waited for.", "cpengine why factory.xlsx plan.json --order A-105")
    {
        this.terminal = terminal;
        Array.ForEach<Option>([order, json], Add);
        modelOptions = new ModelOptions(this);
        input = new ProblemInput(this, terminal) { Replanning = modelOptions.Replanning };
        Add(result);
    }

    protected override int Run(ParseResult arguments)
    {
        var saved = new SavedSchedule(arguments.GetRequiredValue(result));
        if ((modelOptions.Kind(arguments) ?? saved.Kind) is not (null or ProblemKind.Plant))
        {
            throw new UsageException("Only a plant's plan can be explained. Make the plan with --model plant.");
        }

        var file = input.Read(arguments, ProblemKind.Plant);
        var (plan, wanted) = (saved.In(file.Times), order.Text(arguments));
        if (plan.Tasks.IsEmpty)
        {
            var conflict =
                plan.Conflict is null ? "" : " These cannot all hold: " + string.Join("; ", plan.Conflict.Rules);
            throw new UsageException($"{saved.Path} holds no plan.{conflict}");
        }

        var model = (PlantModel)modelOptions.Build(file, arguments, input.DateOrderOf(arguments));
        if (wanted is not null && !((PlantProblem)model.Problem).Jobs.Any(job => job.Name == wanted))
        {
            throw new UsageException($"There is no order '{wanted}'.");
        }

        var delays = Explain(model, plan, wanted, file.Times);
        if (model.Check(SavedSchedule.Placements(plan), file.Times.FormatTime) is [var fault, ..])
        {
            terminal.Warn($"{saved.Path} is not a valid plan for this problem, so the reasons may be off. {fault}");
        }

        if (arguments.GetValue(json))
        {
            WriteJson(delays);
        }
        else
        {
            WriteText(delays, plan, wanted, new ScheduleText(plan, new WriteOptions { Times = file.Times }));
        }

        return ExitCode.Success;
    }

    static IReadOnlyList<Delay> Explain(PlantModel model, Schedule plan, string? job, TimeNotation times)
    {
        try
        {
            return model.ExplainDelays(plan, job, times.FormatTime);
        }
        catch (ArgumentException error)
        {
            throw UsageException.From(error);
        }
    }

    void WriteText(IReadOnlyList<Delay> delays, Schedule plan, string? wanted, ScheduleText text)
    {
        using var output = terminal.OpenText();
        if (delays.Count == 0)
        {
            output.WriteLine(
                PlainText.Clean(wanted is null ? "No order is late." : $"{wanted} takes no time in this plan."));
        }

        var jobs = plan.Jobs.ToLookup(job => job.Name);
        foreach (var ofJob in delays.GroupBy(delay => delay.Job))
        {
            var job = jobs[ofJob.Key].FirstOrDefault();
            var end = job?.End is { } time ? $" ends at {text.Time(time)}" : "";
            var lateness = job?.Tardiness > 0 ? $", {text.Length(job.Tardiness)} late" : "";
            output.WriteLine(PlainText.Clean($"{ofJob.Key}{end}{lateness}:"));
            foreach (var delay in ofJob)
            {
                output.WriteLine(PlainText.Clean($"  {delay}"));
            }
        }
    }

    void WriteJson(IReadOnlyList<Delay> delays)
    {
        using (var writer =
            new Utf8JsonWriter(terminal.Output, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            writer.WriteStartObject();
            writer.WriteObjects("delays", delays, delay =>
            {
                writer.WriteString("job", delay.Job);
                writer.WriteString("task", delay.Task);
                writer.WriteString("cause", ScheduleText.NameOf(delay.Cause));
                writer.WriteString("subject", delay.Subject);
                writer.WriteNumber("length", delay.Length);
                writer.WriteString("text", delay.ToString());
            });
            writer.WriteEndObject();
        }

        terminal.Output.WriteByte((byte)'\n');
    }
}
