namespace CpEngine.Models.Plants;

/// <summary>Ties the interval of each mode to the hours and the speed of its resources.</summary>
internal sealed class WorkingTime(
    Model model, PlantData plant, PlantWords words, List<Action<Timetable, Assignment>> followers)
{
    readonly Dictionary<(Hours, StepFunction), StepFunction> listed = [];
    readonly Dictionary<Hours, long> horizons = [];

    /// <summary>The least time that a mode takes.</summary>
    public static long Shortest(ModeData mode) => mode.Hours.Speed is { } speed
        ? (long)((((Int128)mode.Duration * mode.Hours.FullSpeed) + speed.Max - 1) / speed.Max)
        : mode.Duration;

    /// <summary>Whether a mode always takes just its duration.</summary>
    public static bool IsRigid(ModeData mode) => !mode.Task.Given.Holds
        && (mode.Duration == 0 || (mode.Hours.Speed is null && !MayPause(mode)));

    public static bool MayPause(ModeData mode) => mode.Task.Given.Pauses && mode.Hours.Calendar is not null;

    public void Add(ModeData mode, IntervalVar option)
    {
        var (hours, task) = (mode.Hours, mode.Task.Given);
        if (hours == Hours.Always || (mode.Duration == 0 && !task.Holds))
        {
            return;
        }

        var names = PlantWords.Closing(mode);
        var name = $"'{task.Name}' takes {words.Length(mode.Duration)}{(task.Holds ? " or more" : "")}"
            + (hours.Speed is null ? "" : " at full speed")
            + (task.Pauses ? $", in the open time of {names}" : $" without a break, in the open time of {names}");
        if (hours.ClosesAt is { } closesAt)
        {
            model.Add(UnlessEmpty(option.End <= closesAt), name);
        }

        if (mode.Duration > 0 && (hours.Speed is not null || MayPause(mode)))
        {
            AddWork(mode, task.Holds ? NewWorkWithin(mode, option, name) : option, name);
        }

        if (hours.Calendar is { } calendar && !task.Pauses)
        {
            model.Add(new NoCrossingBreaks(option, calendar), name);
        }
        else if (hours.Calendar is { } breaks && task.Holds)
        {
            var last = model.NewIntervalAt($"the last moment of {option}", option.End - 1, 1, option.Presence);
            Follow(mode, last, table => (table[mode.Task].End - 1, table[mode.Task].End));
            model.Add(UnlessEmpty(new NoStartInBreaks(option, breaks)), name);
            model.Add(UnlessEmpty(new NoStartInBreaks(last, breaks)), name);
        }

        Constraint UnlessEmpty(Constraint rule) => mode.Duration > 0 ? rule : option.Length <= 0 | rule;
    }

    /// <summary>
    /// A speed or a price that is 0 while a mode is closed. Weekly shifts never end, so they are listed up to a horizon
    /// that leaves room for all of the plant's work, and the interval is made to end by then.
    /// </summary>
    public StepFunction WhileOpen(StepFunction function, ModeData mode, IntervalVar interval)
    {
        var hours = mode.Hours;
        var horizon = hours.Year is { } year ? HorizonOf(hours, year) : Limits.MaxTime;
        if (hours.Year is not null && interval.End.UpperBound > horizon)
        {
            model.Add(
                interval.End <= horizon,
                $"'{mode.Task.Name}' ends while its shifts are listed, by {words.Time(horizon)}");
        }

        if (!listed.TryGetValue((hours, function), out var result))
        {
            var times = hours.Closed(0, horizon).SelectMany(closed => new[] { closed.Start, closed.End })
                .Concat(function.Steps.Select(step => step.Start)).Where(time => time < Limits.MaxTime).Distinct()
                .Order();
            listed[(hours, function)] = result =
                StepFunction.Of(times.Select(time => (time, hours.IsOpenAt(time) ? function[time] : 0)));
        }

        return result;
    }

    long HorizonOf(Hours hours, long year)
    {
        const int mostYears = 50;
        if (!horizons.TryGetValue(hours, out var horizon))
        {
            var work = Math.Min(Limits.MaxTime, 2 * plant.Tasks.Sum(task => task.Modes.Max(mode => mode.Duration)));
            var limit = Math.Min(Limits.MaxTime, plant.Now + (mostYears * year));
            horizons[hours] = horizon = Math.Min(limit, hours.Finish(plant.Units.Latest + year, work) ?? limit);
        }

        return horizon;
    }

    /// <summary>The part of a task that holds in which it works.</summary>
    IntervalVar NewWorkWithin(ModeData mode, IntervalVar option, string name)
    {
        var work = model.NewElasticInterval($"the work of {option}", Shortest(mode), presence: option.Presence);
        model.Add(work.Start == option.Start, name);
        model.Add(work.End <= option.End, name);
        Follow(mode, work, table => (table[mode.Task].Start, table.DoneAt(mode.Task)));
        return work;
    }

    void Follow(ModeData mode, IntervalVar helper, Func<Timetable, (long Start, long End)> range) =>
        followers.Add((table, start) =>
        {
            if (table.Runs(mode))
            {
                TaskVariables.Place(start, helper, range(table).Start, range(table).End);
            }
        });

    void AddWork(ModeData mode, IntervalVar work, string name)
    {
        var hours = mode.Hours;
        if (hours.Speed is not { } speed)
        {
            model.Add(new PauseOverBreaks(work, hours.Calendar!, mode.Duration), name);
        }
        else
        {
            var pace = MayPause(mode) ? WhileOpen(speed, mode, work) : speed;
            var amount = checked(mode.Duration * hours.FullSpeed);
            model.Add(pace.Max == 0 ? !work.Presence : new WorkAtSpeed(work, pace, amount), name);
        }
    }
}
