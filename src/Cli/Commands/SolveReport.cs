using System.CommandLine;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>How to show a result.</summary>
/// <param name="Look">Its title and its notation.</param>
/// <param name="Earlier">The plans that were read. Only a schedule may replace them.</param>
internal sealed record Presentation(WriteOptions Look, string?[] Earlier)
{
    /// <summary>The options with which to look for the reason, if there is no schedule.</summary>
    public SolveOptions Search { get; init; } = new();
}

/// <summary>What the user sees of a solve, wherever it ran: progress, the result, its reasons and its cost.</summary>
internal sealed class SolveReport
{
    /// <summary>More late orders than this would keep the user waiting for reasons that were not asked for.</summary>
    const int MostExplained = 200;

    /// <summary>The answer is known by then, so its reason may keep the user waiting only this long.</summary>
    static readonly TimeSpan MostTimeToExplain = TimeSpan.FromSeconds(10);

    readonly Option<bool> stats = new("--stats") { Description = "Print what each strategy and propagator cost." };
    readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };
    readonly ResultOutput output;
    readonly Terminal terminal;

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public SolveReport(Command command, Terminal terminal)
    {
        (output, this.terminal) = (new(command, terminal), terminal);
        command.Add(stats);
        command.Add(quiet);
    }

    public bool IsQuiet(ParseResult arguments) => arguments.GetValue(quiet);

    /// <summary>Whether any option says how to write the result.</summary>
    public bool IsShaped(ParseResult arguments) => arguments.GetValue(stats) || output.IsShaped(arguments);

    /// <inheritdoc cref="ResultOutput.EnsureWritable"/>
    public void EnsureWritable(ParseResult arguments, string? problemPath) =>
        output.EnsureWritable(arguments, problemPath);

    /// <inheritdoc cref="ResultOutput.Copies"/>
    public int Copies(ParseResult arguments) => output.Copies(arguments);

    /// <summary>Shows progress until it is disposed; null if none is wanted.</summary>
    public ProgressView? Watch(ParseResult arguments, TimeNotation times, long began, TimeSpan? limit) =>
        IsQuiet(arguments) ? null : new(terminal, times, began, limit);

    /// <returns>The exit code.</returns>
    public int Write(
        ParseResult arguments, SchedulingModel model, Schedule schedule, Presentation shown, CancellationToken stop)
    {
        var times = shown.Look.Times;
        schedule = Explain(schedule, shown.Search, options => model.FindConflict(options, times.FormatTime, stop));
        if (model is PlantModel plant && output.IsForPeople(arguments))
        {
            shown = shown with { Look = shown.Look with { Delays = Delays(plant, schedule, times) } };
        }

        return Write(arguments, schedule, shown);
    }

    /// <returns>The exit code.</returns>
    public int Write(
        ParseResult arguments, SavedModel model, SolveResult result, Presentation shown, CancellationToken stop)
    {
        var schedule = Explain(model.ToSchedule(result), shown.Search, options => model.FindConflict(options, stop));
        var look = shown.Look with { Variables = model.ValuesIn(result.Best) };
        return Write(arguments, schedule, shown with { Look = look });
    }

    /// <returns>The exit code.</returns>
    public int Write(ParseResult arguments, Schedule schedule, Presentation shown)
    {
        if (schedule.StopReason == StopReason.Cancelled)
        {
            terminal.Note("Stopped on request.");
        }

        if (arguments.GetValue(stats) && schedule.Statistics is { } statistics)
        {
            StatisticsTable.Write(statistics, terminal.Messages);
        }

        return output.Write(schedule, arguments, shown.Look, shown.Earlier)
            ? ExitCode.Of(schedule.Status)
            : ExitCode.BadInput;
    }

    IReadOnlyList<Delay> Delays(PlantModel plant, Schedule plan, TimeNotation times)
    {
        var late = plan.Jobs.Count(job => job.Tardiness > 0);
        if (late > MostExplained)
        {
            terminal.Note("For what the late orders waited for, save the plan as JSON and run 'cpengine why'.");
        }

        return late is > 0 and <= MostExplained ? plant.ExplainDelays(plan, formatTime: times.FormatTime) : [];
    }

    Schedule Explain(Schedule schedule, SolveOptions options, Func<SolveOptions, ScheduleConflict?> find)
    {
        if (schedule.Status != SolveStatus.Infeasible)
        {
            return schedule;
        }

        var limit = options.TimeLimit < MostTimeToExplain ? options.TimeLimit : MostTimeToExplain;
        var conflict = find(options with { TimeLimit = limit, Start = null });
        if (conflict is null)
        {
            terminal.Note("There was no time to find which rules conflict.");
        }

        return schedule with { Conflict = conflict };
    }
}
