using System.CommandLine;
using CpEngine.Formats;
using CpEngine.Formats.Charts;
using CpEngine.Formats.Writing;

namespace CpEngine.Cli;

/// <summary><c>cpengine check</c>: verifies a saved schedule against its problem.</summary>
internal sealed class CheckCommand : ToolCommand
{
    /// <summary>One misplaced task can cause thousands of faults; the first of them say enough.</summary>
    const int MostFaults = 50;

    readonly Terminal terminal;
    readonly ModelOptions modelOptions;
    readonly ProblemInput input;
    readonly Argument<string> result = new("result") { Description = "The schedule, as saved by solve --output FILE.json." };

    public CheckCommand(Terminal terminal)
        : base("check", "Verify a saved schedule, and the values that it claims.", "cpengine check jobs.csv plan.json")
    {
        this.terminal = terminal;
        modelOptions = new ModelOptions(this);
        input = new ProblemInput(this, terminal) { Replanning = modelOptions.Replanning };
        Add(result);
    }

    protected override int Run(ParseResult arguments)
    {
        var saved = new SavedSchedule(arguments.GetRequiredValue(result));
        var file = input.Read(arguments, modelOptions.Kind(arguments) ?? saved.Kind);
        var schedule = saved.In(file.Times);
        var model = modelOptions.Build(file, arguments, input.DateOrderOf(arguments));
        var faults =
            model.Check(schedule, file.Times.FormatTime) is [_, ..] broken ? broken : saved.TextFaults(file.Times);

        using var output = terminal.OpenText();
        if (faults.Count == 0)
        {
            var text = new ScheduleText(schedule, new WriteOptions { Times = file.Times });
            var values = schedule.Objectives.Where(objective => objective.Value is not null)
                .Select(objective => $", {objective.Name} {text.Value(objective, objective.Value)}");
            output.WriteLine($"valid{string.Concat(values)}");
            return ExitCode.Success;
        }

        output.WriteLine(faults.Count == 1 ? "invalid, with 1 fault:" : $"invalid, with {faults.Count} faults:");
        foreach (var fault in faults.Take(MostFaults))
        {
            output.WriteLine($"  {PlainText.Clean(fault)}");
        }

        if (faults.Count > MostFaults)
        {
            output.WriteLine($"  … and {faults.Count - MostFaults} more");
        }

        return ExitCode.CheckFailed;
    }
}
