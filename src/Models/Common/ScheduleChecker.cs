using System.Globalization;

namespace CpEngine.Models;

/// <summary>Holds a schedule against a problem, with no help from the engine or the formulation, and lists its faults.</summary>
internal sealed class ScheduleChecker
{
    readonly SchedulingModel model;
    readonly Schedule schedule;
    readonly Func<decimal, string> formatTime;
    readonly ScheduledTask[] tasks;
    readonly ScheduledTask?[] given;
    readonly List<string> faults = [];

    public ScheduleChecker(SchedulingModel model, Schedule schedule, Func<decimal, string>? formatTime)
    {
        (this.model, this.schedule, this.formatTime) = (model, schedule, formatTime ?? model.Problem.FormatTime);
        tasks = [.. Enumerable.Range(0, model.Problem.TaskCount).Select(model.Describe)];
        var matcher = new TaskMatcher(model, tasks, faults);
        given = matcher.Match(schedule);
        Placements = matcher.Place(given);
        model.Complete(this);
    }

    public Func<decimal, string> FormatTime => formatTime;

    /// <summary>
    /// The faults found so far. Before <see cref="Run"/>, those that keep the schedule from being read.
    /// </summary>
    public IReadOnlyList<string> Faults => faults;

    /// <summary>The schedule that is checked.</summary>
    public Schedule Schedule => schedule;

    /// <summary>The schedule's entry for each task of the problem, if it has one.</summary>
    public IReadOnlyList<ScheduledTask?> Given => given;

    /// <summary>Where the schedule puts each task of the problem. A machine that the problem fixes is filled in.</summary>
    public Placement[] Placements { get; }

    public static string Number(decimal value) => value.ToString("0.############################", CultureInfo.InvariantCulture);

    /// <summary>Makes every check. The later ones wait for the earlier to pass, since they could only add noise.</summary>
    public List<string> Run()
    {
        if (schedule.ModelName.Length > 0 && schedule.ModelName != model.Name)
        {
            return [$"The schedule is for the {schedule.ModelName} model, not {model.Name}."];
        }

        if (schedule.Tasks.IsEmpty && tasks.Length > 0)
        {
            return ["The schedule has no tasks."];
        }

        if (faults.Count == 0)
        {
            model.CheckRules(this);
            CheckWindows();
            CheckMachines();
            CheckResources();
        }

        if (faults.Count == 0)
        {
            faults.AddRange(ScheduleClaims.Faults(model, schedule, Placements, given, formatTime));
        }

        return faults;
    }

    /// <summary>Records a fault, as a sentence.</summary>
    public void Fail(string fault) => faults.Add(fault);

    /// <summary>A task's name, in quotes.</summary>
    public string Name(int task) => $"'{tasks[task].Name}'";

    /// <summary>A moment in the user's notation.</summary>
    public string Time(long time) => formatTime(model.Problem.Scale.ToDecimal(time));

    /// <summary>Requires that a task, if it runs, has the given duration.</summary>
    public void Lasts(int task, long duration)
    {
        if (Placements[task] is { IsScheduled: true } placement && placement.Length != duration)
        {
            Fail($"Task {Name(task)} runs from {Time(placement.Start)} to {Time(placement.End)}, "
                + $"but should end at {Time(placement.Start + duration)}.");
        }
    }

    /// <summary>Requires that, if both run, one task ends by the start of another.</summary>
    public void Precedes(int before, int after)
    {
        var (first, second) = (Placements[before], Placements[after]);
        if (first.IsScheduled && second.IsScheduled && first.End > second.Start)
        {
            Fail($"Task {Name(after)} starts at {Time(second.Start)}, before {Name(before)} ends at {Time(first.End)}.");
        }
    }

    /// <summary>Requires that the tasks run one at a time. The machines are checked without being asked for.</summary>
    /// <param name="group">The tasks; those that are left out or have no length are ignored.</param>
    /// <param name="where">Ends the sentence "Tasks a and b overlap", such as "in job 3".</param>
    public void NoOverlap(IEnumerable<int> group, string where)
    {
        var latest = -1;
        foreach (var task in group.Where(task => Placements[task].Length > 0).OrderBy(task => Placements[task].Start))
        {
            if (latest >= 0 && Placements[task].Start < Placements[latest].End)
            {
                Fail($"Tasks {Name(latest)} and {Name(task)} overlap {where} at {Time(Placements[task].Start)}.");
            }

            latest = latest < 0 || Placements[task].End > Placements[latest].End ? task : latest;
        }
    }

    IEnumerable<int> Running() => Enumerable.Range(0, tasks.Length).Where(task => Placements[task].IsScheduled);

    void CheckWindows()
    {
        var scale = model.Problem.Scale;
        foreach (var task in Running())
        {
            var placement = Placements[task];
            if ((tasks[task].Release ?? 0) is var release && scale.ToDecimal(placement.Start) < release)
            {
                Fail($"Task {Name(task)} starts at {Time(placement.Start)}, before its release at {formatTime(release)}.");
            }

            if (tasks[task].Deadline is { } deadline && scale.ToDecimal(placement.End) > deadline)
            {
                Fail($"Task {Name(task)} ends at {Time(placement.End)}, after its deadline of {formatTime(deadline)}.");
            }
        }
    }

    void CheckMachines()
    {
        foreach (var group in Running().GroupBy(task => Placements[task].Machine).Where(group => group.Key != Placement.NoMachine))
        {
            NoOverlap(group, $"on machine '{model.MachineNames[group.Key]}'");
        }
    }

    void CheckResources()
    {
        var scale = model.Problem.Scale;
        foreach (var resource in model.Resources)
        {
            var changes = new SortedDictionary<decimal, (long Load, long? Capacity)>();
            foreach (var step in resource.Capacity)
            {
                changes[step.From] = (0, step.Level);
            }

            foreach (var task in Running().Where(task => Placements[task].Length > 0))
            {
                AddLoad(scale.ToDecimal(Placements[task].Start), resource.Demands[task]);
                AddLoad(scale.ToDecimal(Placements[task].End), -resource.Demands[task]);
            }

            var (load, capacity, wasOver) = (0L, 0L, false);
            foreach (var (time, change) in changes)
            {
                (load, capacity) = (load + change.Load, change.Capacity ?? capacity);
                if (load > capacity && !wasOver)
                {
                    Fail($"The load on '{resource.Name}' is {load} at {formatTime(time)}, above its capacity of {capacity}.");
                }

                wasOver = load > capacity;
            }

            void AddLoad(decimal time, long amount)
            {
                var change = changes.GetValueOrDefault(time);
                changes[time] = change with { Load = change.Load + amount };
            }
        }
    }
}
