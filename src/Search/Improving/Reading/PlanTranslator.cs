using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Turns plans into values of the model's variables, and solutions into plans.</summary>
internal sealed class PlanTranslator
{
    readonly ModelStructure structure;
    readonly List<Activity> tasks;
    readonly EventTable events;
    readonly List<Tour> tours;

    /// <summary>The presences that no mode makes true unless it is chosen.</summary>
    readonly BoolVar[] flags;

    /// <summary>The variables that are no part of a task, and those that are ruled out.</summary>
    readonly List<(int Index, Quantity Value)> others = [];

    public PlanTranslator(
        ModelStructure structure,
        ActivityReader activities,
        EventTable events,
        QuantityCompiler compiler,
        List<Tour> tours)
    {
        (this.structure, tasks, this.events, this.tours) = (structure, activities.Tasks, events, tours);
        flags =
            [.. structure.Model.Intervals.Select(interval => interval.Presence).Where(flag => flag.Info is not null)];
        var isPlaced = new bool[structure.Model.Variables.Length + 1];
        Array.ForEach(flags, flag => isPlaced[flag.Info!.Index] = true);
        foreach (var interval in activities.Owners.Keys)
        {
            isPlaced[interval.Start.View.Variable] = isPlaced[interval.End.View.Variable] = true;
            isPlaced[interval.Length.View.Variable] |= interval.Length.Info?.Role == VariableRole.Length;
        }

        foreach (var variable in structure.Model.Variables.Where(variable => !isPlaced[variable.Index]))
        {
            StopSignal.PollCurrent();
            if (compiler.Of(variable.Variable) is { } value)
            {
                others.Add((variable.Index, value));
            }
        }
    }

    /// <summary>The values of the tasks' own variables. The engine can look for the rest.</summary>
    public long[] TaskValues(Plan plan)
    {
        var values = new long[structure.Model.Variables.Length + 1];
        values.AsSpan(1).Fill(Assignment.Unset);
        Array.ForEach(flags, flag => Set(values, flag, structure.Linear.IsTrue(flag) ? 1 : 0));
        foreach (var task in tasks.Where(task => plan.Modes[task.Id] >= 0))
        {
            Set(values, task.Presence, 1);
            foreach (var interval in task.Modes[plan.Modes[task.Id]].Intervals)
            {
                Place(values, interval, plan.Times[task.Start], plan.Times[task.End]);
            }
        }

        return values;
    }

    /// <summary>Values for all the variables that follow from a plan.</summary>
    public long[] AllValues(Plan plan)
    {
        var values = TaskValues(plan);
        others.ForEach(other => values[other.Index] = other.Value.Of(plan));
        tours.ForEach(tour => tour.Write(plan, values));
        WriteSetups(plan, values);
        foreach (var fact in structure.Derived)
        {
            fact.Write(values);
        }

        return values;
    }

    /// <summary>
    /// Gives a plan the modes, choices and times of a solution. Its order and totals are left as they were.
    /// </summary>
    public void Read(Solution solution, TaskSystem system, Plan plan)
    {
        foreach (var task in tasks)
        {
            plan.Modes[task.Id] = IsTrue(task.Presence)
                ? Math.Max(0, Array.FindIndex(task.Modes, mode => Array.TrueForAll(mode.Flags, IsTrue)))
                : Plan.Absent;
            plan.Times[task.Start] = plan.Times[task.End] = task.Head;
            if (plan.Modes[task.Id] >= 0 && task.Modes[plan.Modes[task.Id]].Intervals is [var interval, ..])
            {
                (plan.Times[task.Start], plan.Times[task.End]) = (ValueOf(interval.Start), ValueOf(interval.End));
            }
        }

        foreach (var (index, _) in others)
        {
            if (events[index] is { } at && tasks[at.Task].Modes is [{ Intervals: [] }])
            {
                plan.Times[at.Event] = plan.Times[at.Event ^ 1] = solution.Values[index] - at.Offset;
            }
        }

        Array.ConvertAll(system.Choices, choice => solution.Values[choice.Variable.Index]).CopyTo(plan.Choices, 0);

        long ValueOf(IntVar variable) => variable.Shown(variable.Info is { } info ? solution.Values[info.Index] : 0);

        bool IsTrue(BoolVar flag) => ValueOf(flag) == 1;
    }

    /// <summary>A setup that the plan has not placed has length 0, at the start of its task.</summary>
    void WriteSetups(Plan plan, long[] values)
    {
        var placed = new Dictionary<IntervalVar, (long Start, long End)>();
        foreach (var task in tasks.Where(task => structure.SetupWorks.Count > 0 && plan.Modes[task.Id] >= 0))
        {
            foreach (var (i, setup) in task.Modes[plan.Modes[task.Id]].Setups.Index())
            {
                placed[setup.Work.Intervals[0]] = plan.SetupsOf(task.Id)[i];
            }
        }

        foreach (var (task, setup) in structure.SetupWorks.SelectMany(fact => fact.Tasks.Zip(fact.Intervals)))
        {
            if (task.Presence.Shown(values[task.Presence.View.Variable]) == 1)
            {
                var at = task.Start.Shown(values[task.Start.View.Variable]);
                var (start, end) = placed.GetValueOrDefault(setup) is var run && run.End > run.Start ? run : (at, at);
                Place(values, setup, start, end);
            }
        }
    }

    static void Place(long[] values, IntervalVar interval, long start, long end)
    {
        Set(values, interval.Presence, 1);
        Set(values, interval.Start, start);
        if (interval.Length.Info is not null)
        {
            Set(values, interval.Length, end - start);
            Set(values, interval.End, end);
        }
    }

    static void Set(long[] values, IntVar variable, long value)
    {
        if (variable.Info is { } info)
        {
            values[info.Index] = variable.Underlying(value);
        }
    }
}
