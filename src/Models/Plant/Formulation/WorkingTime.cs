namespace CpEngine.Models.Plants;

/// <summary>Ties the interval of a mode to the hours and the speed of its resources.</summary>
internal static class WorkingTime
{
    public static void Add(Model model, ModeData mode, IntervalVar option, PlantWords words)
    {
        var (hours, task) = (mode.Hours, mode.Task.Given);
        if (hours == Hours.Always)
        {
            return;
        }

        var names = string.Join(" and ", mode.Uses.Select(use => use.Resource)
            .Where(resource => resource.Hours != Hours.Always).Select(resource => $"'{resource.Name}'"));
        var takes = $"'{task.Name}' takes {words.Length(mode.Duration)}";
        if (hours.ClosesAt is { } closesAt)
        {
            model.Add(UnlessEmpty(option.End <= closesAt), $"'{task.Name}' ends before {names} has no more open time");
        }

        if (hours.Speed is not null)
        {
            throw new NotSupportedException("Speeds are not available yet.");
        }

        if (hours.Calendar is not { } calendar)
        {
            return;
        }

        if (!task.Pauses)
        {
            model.Add(new NoCrossingBreaks(option, calendar), $"{takes} without a break, while {names} is open");
        }
        else if (!task.Holds)
        {
            model.Add(new PauseOverBreaks(option, calendar, mode.Duration), $"{takes} of the open time of {names}");
        }
        else
        {
            var work = model.NewElasticInterval($"the work of {option}", mode.Duration, presence: option.Presence);
            var last = model.NewIntervalAt($"the last moment of {option}", option.End - 1, 1, option.Presence);
            var name = $"{takes} or more of the open time of {names}";
            model.Add(new PauseOverBreaks(work, calendar, mode.Duration), name);
            model.Add(work.Start == option.Start, name);
            model.Add(work.End <= option.End, name);
            model.Add(UnlessEmpty(new NoStartInBreaks(option, calendar)), name);
            model.Add(UnlessEmpty(new NoStartInBreaks(last, calendar)), name);
        }

        Constraint UnlessEmpty(Constraint rule) => mode.Duration > 0 ? rule : option.Length <= 0 | rule;
    }
}
