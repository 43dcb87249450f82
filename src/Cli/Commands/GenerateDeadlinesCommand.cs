using System.CommandLine;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary><c>cpengine generate deadlines</c>.</summary>
internal sealed class GenerateDeadlinesCommand : ToolCommand
{
    /// <summary>A larger file could not be read back.</summary>
    const int MostJobs = 5_000_000;

    const int DefaultJobs = 1000;

    readonly Terminal terminal;
    readonly TextOption jobs = new("--jobs", "count", $"The number of jobs, n. By default {DefaultJobs}.");
    readonly TextOption seed = new("--seed", "number", "Chooses the durations and profits. By default 0.");
    readonly TextOption shape = new(
        "--shape", "name", "Deadline j: linear (j/2, the default), quadratic (j²/2n), or mixed (j/4 up to n/2, then j²/2n).");

    public GenerateDeadlinesCommand(Terminal terminal)
        : base(
            "deadlines",
            "Jobs whose durations and profits are uniform on (0, 1], as CSV.",
            "cpengine generate deadlines --jobs 5000 --shape quadratic --seed 7 > jobs.csv")
    {
        this.terminal = terminal;
        Array.ForEach<Option>([jobs, shape, seed], Add);
    }

    protected override int Run(ParseResult arguments)
    {
        var problem = DeadlinesGenerator.Generate(
            (int?)jobs.Integer(arguments, 1, MostJobs) ?? DefaultJobs,
            (DeadlineShape?)shape.Choice(arguments, "linear", "quadratic", "mixed") ?? DeadlineShape.Linear,
            (int?)seed.Integer(arguments, 0, int.MaxValue) ?? 0);
        using var output = terminal.OpenText();
        output.WriteLine("job,duration,deadline,profit");
        foreach (var job in problem.Jobs)
        {
            output.WriteLine(FormattableString.Invariant($"{job.Name},{job.Duration},{job.Deadline},{job.Profit}"));
        }

        return ExitCode.Success;
    }
}
