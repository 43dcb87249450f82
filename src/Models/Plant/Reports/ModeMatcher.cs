namespace CpEngine.Models.Plants;

/// <summary>
/// Finds the mode and the setups of each task of a schedule from any source. What does not fit is a fault.
/// </summary>
internal static class ModeMatcher
{
    /// <summary>The mode of a placement that fits none.</summary>
    public const int NoMode = -1;

    public static void Complete(PlantData plant, ScheduleChecker check)
    {
        var placements = check.Placements;
        foreach (var task in plant.Tasks.Where(task => placements[task.Index].IsScheduled))
        {
            placements[task.Index] = placements[task.Index] with { Mode = Match(task, check) };
        }

        foreach (var setup in check.Schedule.Setups)
        {
            if (plant.FindResource(setup.Machine) is { SetupHours: not null } machine
                && plant.TaskIndex.TryGetValue(setup.Task, out var task)
                && placements[task] is { IsScheduled: true, Mode: not NoMode } run
                && plant.Tasks[task].Modes[run.Mode].Uses is var uses
                && Array.FindIndex(uses, use => use.Resource == machine) is >= 0 and var position
                && plant.Units.Scale.TryToInteger(setup.Start, out var start)
                && (start >= machine.State.ReadyAt || machine.State.Prepared is null))
            {
                var starts = run.SetupStarts ?? new long?[uses.Length];
                starts[position] = Math.Min(start, starts[position] ?? start);
                placements[task] = run with { SetupStarts = starts };
            }
        }
    }

    /// <summary>An entry without a mode has the first that fits its machine and its length.</summary>
    static int Match(TaskData task, ScheduleChecker check)
    {
        var (entry, run) = (check.Given[task.Index]!, check.Placements[task.Index]);
        var fitting = Array.FindAll(task.Modes, mode => Fits(mode, entry));
        var best = Array.Find(fitting, mode => mode.Index == entry.Mode)
            ?? Array.Find(fitting, mode => mode.IsAllowed && Done(mode) == run.End)
            ?? Array.Find(fitting, mode => mode.IsAllowed && task.Given.Holds && Done(mode) < run.End)
            ?? Array.Find(fitting, mode => mode.IsAllowed)
            ?? fitting.FirstOrDefault();
        if (entry.Mode is { } stated && (uint)stated >= (uint)task.Modes.Length)
        {
            check.Fail(
                $"Task '{task.Name}' has no mode {stated}: its modes are numbered from 0 to {task.Modes.Length - 1}.");
        }
        else if (best is null || best.Index != (entry.Mode ?? best.Index))
        {
            var names = string.Join(" and ", entry.Resources.Prepend(entry.Machine).OfType<string>().Distinct()
                .Select(name => $"'{name}'"));
            check.Fail(entry.Mode is null
                ? $"Task '{task.Name}' has no mode that runs on {names}."
                : $"Mode {entry.Mode} of task '{task.Name}' does not run on {names}.");
        }

        return best?.Index ?? NoMode;

        long? Done(ModeData mode) => mode.Hours.Finish(run.Start, mode.Duration);
    }

    static bool Fits(ModeData mode, ScheduledTask entry)
    {
        return (entry.Machine is null || Has(entry.Machine)) && (entry.Resources.IsEmpty
            || (entry.Resources.Distinct().Count() == mode.Uses.Length && entry.Resources.All(Has)));

        bool Has(string name) => Array.Exists(mode.Uses, use => use.Resource.Name == name);
    }
}
