using System.CommandLine;
using CpEngine.Formats;
using CpEngine.Formats.Reading;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>The options that make a plant the successor of an earlier plan.</summary>
internal sealed class ReplanOptions
{
    const double MostCost = 1e9;

    readonly TextOption replan =
        new("--replan", "result", "plant: the plan in force. What it has begun by --now stays.");
    readonly TextOption now = new("--now", "time", "plant: the time now. Nothing else starts before it.");
    readonly TextOption moveCost =
        new("--move-cost", "cost", "With --replan: of moving a start by one unit. By default 0.01.");
    readonly TextOption switchCost =
        new("--switch-cost", "cost", "With --replan: of changing a task's machine. By default 1.");

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public ReplanOptions(Command command) => Array.ForEach<Option>([replan, now, moveCost, switchCost], command.Add);

    /// <summary>The plan in force, if one is given.</summary>
    public SavedSchedule? LastPlan { get; private set; }

    /// <summary>What the user should hear of how <see cref="Apply"/> matched the tasks, if anything.</summary>
    public string? Remark { get; private set; }

    /// <summary>Loads the last plan, and refuses options that need others.</summary>
    /// <returns>Whether any is given, so that the problem must be a plant.</returns>
    public bool Read(ParseResult arguments)
    {
        if (replan.Text(arguments) is not { } path)
        {
            return Array.Find([moveCost, switchCost], option => option.Text(arguments) is not null) is { } cost
                ? throw new UsageException($"{cost.Name} needs --replan.")
                : now.Text(arguments) is not null;
        }

        LastPlan =
            now.Text(arguments) is null ? throw new UsageException("--replan needs --now.") : new SavedSchedule(path);
        return true;
    }

    /// <summary>What the reader needs to keep the last plan's time 0.</summary>
    public (DateTimeOffset Origin, string Now)? Times(ParseResult arguments) =>
        LastPlan?.Origin is { } origin ? (origin, now.Text(arguments)!) : null;

    /// <summary>The file's problem, as it stands now.</summary>
    public SchedulingProblem Apply(ProblemFile file, ParseResult arguments, DateOrder? order)
    {
        if (now.Text(arguments) is not { } text)
        {
            return file.Problem;
        }

        var plant =
            file.Problem as PlantProblem ?? throw new UsageException("--now and --replan are for the plant model.");
        var last = LastPlan?.In(file.Times) ?? new Schedule();
        var gone = last.Tasks.ExceptBy(plant.Tasks.Select(task => task.Name), task => task.Name).ToList();
        if (LastPlan is not null && gone.Count == last.Tasks.Length)
        {
            throw new UsageException(last.Tasks.IsEmpty
                ? $"{LastPlan.Path} holds no plan."
                : $"{LastPlan.Path} has no task of this problem. Was it made with --model plant?");
        }

        Remark = gone is [var first, ..]
            ? $"The problem no longer has {gone.Count} of the tasks in {LastPlan!.Path}, such as '{first.Name}'."
            : null;
        return plant.Replan(last, Time(text, file.Times, order), Cost(moveCost) ?? 0.01m, Cost(switchCost) ?? 1);

        decimal? Cost(TextOption option) => (decimal?)option.Amount(arguments, MostCost, "a cost from 0 to 10^9");
    }

    PlantTime Time(string text, TimeNotation times, DateOrder? order)
    {
        if (times.Form == TimeForm.DateTime)
        {
            return TimeText.Moment(text, order, times.TimeZone, times.Origin.Offset)
                ?? throw now.Expected(text, TimeText.SomeDate);
        }

        var (number, unit) = (NumberText.Parse(text, DecimalMark.Point), (decimal)times.Unit.TotalSeconds);
        return times.Form == TimeForm.Number
            ? number ?? throw now.Expected(text, "a number, as the problem's times are")
            : LengthText.Seconds(text, part => NumberText.Parse(part, DecimalMark.Point)) / unit
                ?? throw now.Expected(text, "a duration such as 1:30, as the problem's times are");
    }
}
