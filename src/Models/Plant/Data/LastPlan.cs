using System.Collections.Immutable;

namespace CpEngine.Models.Plants;

/// <summary>The plan that a replanned problem succeeds, and the prices of departing from it.</summary>
internal sealed class LastPlan(Schedule schedule, decimal moveCost, decimal switchCost)
{
    readonly Dictionary<string, ScheduledTask> entries =
        schedule.Tasks.DistinctBy(task => task.Name).ToDictionary(task => task.Name);

    readonly ILookup<string, ScheduledSetup> setups = schedule.Setups.ToLookup(setup => setup.Machine);

    public Schedule Schedule => schedule;

    public decimal MoveCost => moveCost;

    public decimal SwitchCost => switchCost;

    /// <summary>
    /// The position of the mode that an entry of a schedule ran in, or −1. Resources say more than a position does,
    /// since the task may have gained or lost modes.
    /// </summary>
    public static int ModeOf(ScheduledTask entry, PlantTask task)
    {
        var fitting = Enumerable.Range(0, task.Modes.Length).Where(Fits).ToList();
        return entry.Mode is { } mode && fitting.Contains(mode) ? mode : fitting.FirstOrDefault(-1);

        bool Fits(int position)
        {
            var names = task.Modes[position].Uses.OrEmpty().Select(use => use.Resource);
            return entry.Resources.IsDefaultOrEmpty
                ? entry.Machine is null || names.Contains(entry.Machine)
                : names.ToHashSet().SetEquals(entry.Resources);
        }
    }

    /// <summary>The planned starts of the tasks that are still there.</summary>
    public IEnumerable<PlantTime?> Starts(Dictionary<string, int> tasks) => entries.Values
        .Where(entry => entry.IsScheduled && tasks.ContainsKey(entry.Name))
        .Select(entry => (PlantTime?)entry.Start!.Value);

    /// <summary>
    /// The tasks of a changed problem, with those that the plan began before now marked as begun or done.
    /// </summary>
    public ImmutableArray<PlantTask> WithProgress(PlantProblem changed, PlantTime now)
    {
        var units = changed.Data.Units;
        var time = units.Number(now, new Owner("The plant"), "time now");
        return [.. changed.Tasks.Select(Progress)];

        PlantTask Progress(PlantTask task, int index)
        {
            if (entries.GetValueOrDefault(task.Name) is not { Start: { } start, End: { } end } entry
                || (task.Start is { } actual ? units.ToNumber(actual) : start) >= time)
            {
                return task;
            }

            var mode = ModeOf(entry, task);
            mode = mode >= 0 ? mode : ModeOf(entry with { Resources = [] }, task);
            var begun = mode >= 0 ? task.Modes[mode] : null;
            if (task.Start is { } own)
            {
                // Only the plan knows when a task that holds has let go.
                var hasLetGo = task is { Holds: true, End: null } && units.ToNumber(own) == start && end <= time;
                return task with { End = hasLetGo ? end : task.End, BegunMode = begun };
            }

            return begun is null && task.Machine is null
                ? throw new Owner("Task", task.Name, "tasks", index).Refuse(
                    $"has begun on '{entry.Machine}', which none of its modes uses any more")
                : task with { Start = start, End = end <= time ? end : null, BegunMode = begun };
        }
    }

    /// <summary>The last setup that the plan began on a machine before now, unless its task has begun too.</summary>
    public (TaskData Task, long Start, long Duration)? BegunSetup(PlantData plant, ResourceData machine)
    {
        List<(string Task, long Start, long End, long Duration)> runs = [];
        foreach (var stretch in setups[machine.Name].OrderBy(setup => setup.Start))
        {
            if (!plant.Units.Scale.TryToInteger(stretch.Start, out var start) || start < 0
                || !plant.Units.Scale.TryToInteger(stretch.End, out var end) || end <= start)
            {
                continue;
            }

            if (runs is [.., var run] && run.Task == stretch.Task && machine.SetupHours?.OpenTime(run.End, start) == 0)
            {
                runs[^1] = run with { End = end, Duration = run.Duration + end - start };
            }
            else if (start < plant.Now)
            {
                runs.Add((stretch.Task, start, end, end - start));
            }
        }

        return runs is [.., var last] && plant.TaskIndex.TryGetValue(last.Task, out var task)
            && !plant.Tasks[task].HasBegun
            ? (plant.Tasks[task], last.Start, last.Duration)
            : null;
    }

    /// <summary>Tells each task what was planned for it.</summary>
    public void Attach(PlantData plant)
    {
        foreach (var task in plant.Tasks)
        {
            task.Planned = entries.GetValueOrDefault(task.Name);
            if (task.Planned is { IsScheduled: true, Start: { } start } entry)
            {
                task.PlannedMode = ModeOf(entry, task.Given) is >= 0 and var mode ? task.Modes[mode] : null;
                task.PlannedStart = task.Start is null ? plant.Units.Moment(start, task.Owner, "planned start") : null;
            }
        }
    }
}
