using System.CommandLine;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary><c>cpengine analyze</c>: what can be said of a deadlines problem without search.</summary>
internal sealed class AnalyzeCommand : ToolCommand
{
    /// <summary>Longer tables would scroll the summary out of sight.</summary>
    const int DefaultRows = 20;

    readonly Terminal terminal;
    readonly ProblemInput input;
    readonly Option<bool> all = new("--all") { Description = $"Print every row of the tables, not the first {DefaultRows}." };
    readonly Option<bool> json = new("--json") { Description = "Print everything as JSON, the greedy answer's jobs included." };

    public AnalyzeCommand(Terminal terminal)
        : base(
            "analyze",
            "For jobs with deadlines and profits: which deadlines matter, how far each may move, and bounds on the profit.",
            "cpengine analyze jobs.csv",
            "cpengine generate deadlines --shape mixed | cpengine analyze -")
    {
        this.terminal = terminal;
        input = new ProblemInput(this, terminal);
        Add(all);
        Add(json);
    }

    protected override int Run(ParseResult arguments)
    {
        var file = input.Read(arguments, ProblemKind.Deadlines);
        var findings = new DeadlineFindings((DeadlinesProblem)file.Problem);
        if (arguments.GetValue(json))
        {
            AnalysisJson.Write(findings, terminal.Output);
        }
        else
        {
            using var output = terminal.OpenText();
            var rows = arguments.GetValue(all) ? int.MaxValue : DefaultRows;
            new AnalysisText(findings, file.Times, output, rows).Write(input.TitleOf(arguments));
        }

        return ExitCode.Success;
    }
}
