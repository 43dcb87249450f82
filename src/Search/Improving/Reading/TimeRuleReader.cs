using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// Tells each mode of its speed and its tariffs, and of the crews, states and batches that it takes part in.
/// </summary>
internal sealed class TimeRuleReader(ModelStructure structure, ActivityReader activities, EventTable events)
{
    /// <summary>Creates the timelines, first those of the <see cref="Ovens"/>.</summary>
    public List<Func<Line>> Lines { get; } = [];

    public List<Oven> Ovens { get; } = [];

    /// <summary>Whether a timeline here says all that a resource does, so that it need not be a pool as well.</summary>
    public static Func<ResourceFact, bool> Covers(ModelStructure structure)
    {
        var rooms = structure.Batches.Select(oven => oven.Load).ToHashSet();
        return resource => resource.Source is { } source && rooms.Contains(source);
    }

    /// <summary>Call it once the windows are known.</summary>
    public void Read(QuantityCompiler compiler, Func<ICalendar, Shifts> shiftsOf)
    {
        ReadSpeeds();
        ReadTariffs();
        foreach (var rule in structure.Batches)
        {
            var oven = new Oven(rule.Families, rule.Sizes, rule.Room, Changeovers: null);
            Ovens.Add(oven);
            Add(rule.Tasks, () => new BatchLine(oven));
        }

        var families = structure.Batches.Select(oven => oven.Families).ToHashSet();
        foreach (var rule in structure.States.Where(rule => !families.Contains(rule.States)))
        {
            var oven = new Oven(rule.States, new long[rule.Tasks.Length], Room: 0, rule.Changeovers);
            Ovens.Add(oven);
            Add(rule.Tasks, () => new StateLine(oven));
        }

        foreach (var crew in structure.PausingResources)
        {
            var calendars = Array.ConvertAll(crew.Calendars, calendar => shiftsOf(calendar));
            if (!IsOrdinary(crew) && compiler.Of(crew.Level) is { ReadsTimes: false } level)
            {
                Add(crew.Tasks, () => new CrewLine(new([(level, crew.Profile)]), crew.Demands, calendars));
            }
        }
    }

    /// <summary>Tasks that all pause over one calendar are a pool already, and start and end on open time.</summary>
    bool IsOrdinary(PausingResourceFact crew) => crew.Calendars.Distinct().Count() <= 1
        && crew.Tasks.SelectMany(activities.ModesWith).All(mode => mode.Pauses is not null || mode.MostLength == 0);

    void Add(IntervalVar[] tasks, Func<Line> create)
    {
        foreach (var (member, task) in tasks.Index())
        {
            StopSignal.PollCurrent();
            foreach (var mode in activities.ModesWith(task).Where(mode => mode.MostLength > 0))
            {
                mode.Lines = [.. mode.Lines, new(Lines.Count, member)];
            }
        }

        Lines.Add(create);
    }

    void ReadSpeeds()
    {
        var endless = new Dictionary<StepCurve, StepCurve>();
        foreach (var (task, speed, work) in structure.Speeds)
        {
            // Where the speed is 0 for ever, the task goes on as if it were not, and misses a deadline.
            var last = speed.PieceCount - 1;
            var stops = work > 0 && speed.ValueOf(last) == 0;
            if (stops && !endless.ContainsKey(speed))
            {
                var pieces = Enumerable.Range(0, last).ToArray();
                endless[speed] = new([.. pieces.Select(speed.StartOf)], [.. pieces.Select(speed.ValueOf)]);
            }

            foreach (var mode in activities.ModesWith(task))
            {
                mode.Pace = work == 0 ? null : new(stops ? endless[speed] : speed, work);
                mode.Length = Math.Max(mode.Length, (work + speed.Max - 1) / speed.Max);
                mode.MostLength = work == 0 ? 0 : mode.MostLength;
                mode.Deadline = stops ? Math.Min(mode.Deadline, speed.StartOf(last)) : mode.Deadline;
            }
        }
    }

    void ReadTariffs()
    {
        foreach (var (i, objective) in structure.Model.Objectives.Index())
        {
            foreach (var (atom, weight) in structure.Linear.Names.CostOf(objective).Terms)
            {
                if (atom is not StepSumExpr { Start: IntVar start } sum || events.Of(start) is not { } at)
                {
                    continue;
                }

                var task = activities.Tasks[at.Task];
                long? width = sum.End is null ? sum.Length.Offset : null;
                var tariff =
                    new Tariff(TaskSystem.AccountOf(i), sum.Curve, weight, at.Event == task.End, at.Offset, width);
                var isOption = task.Modes.Any(mode => mode.Flags.Contains(sum.Presence));
                foreach (var mode in task.Modes.Where(mode => !isOption || mode.Flags.Contains(sum.Presence)))
                {
                    mode.Tariffs = [.. mode.Tariffs, tariff];
                }
            }
        }
    }
}
