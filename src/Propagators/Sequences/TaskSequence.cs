using System.Numerics;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>
/// A machine, and the words for the order of its tasks. See <see cref="SequenceExtensions.AddSequence"/>.
/// </summary>
/// <remarks>
/// A task <i>takes part</i> if it is present and has a length. Tasks are numbered by their index in
/// <see cref="Tasks"/>. The methods add their variables to the model when first called, so call them before solving.
/// </remarks>
public sealed class TaskSequence
{
    readonly Model model;
    readonly string name;
    readonly Dictionary<IntervalVar, int> indexOf = [];
    IntVar[]? next, previous, positions;
    IntVar? totalSetupTime;
    bool hasSetupTasks;

    internal TaskSequence(Model model, IntervalVar[] tasks, SetupTimes? setups, string? name)
    {
        (this.model, this.name, Tasks) = (model, name ?? "machine", tasks.AsReadOnly());
        Lineup = Lineup.Of(tasks, setups);
        if (Array.Find(tasks, task => !indexOf.TryAdd(task, indexOf.Count)) is { } twice)
        {
            throw new ArgumentException($"'{twice}' is listed twice on '{this}'.", nameof(tasks));
        }

        model.Add(Lineup.Machine, name);
    }

    /// <summary>The tasks, as they were listed.</summary>
    public IReadOnlyList<IntervalVar> Tasks { get; }

    /// <summary>The index that stands for no task: the number of tasks.</summary>
    public int None => Tasks.Count;

    internal Lineup Lineup { get; }

    /// <summary>A task's index in <see cref="Tasks"/>.</summary>
    /// <exception cref="ArgumentException">It is not on this machine.</exception>
    public int IndexOf(IntervalVar task) => indexOf.TryGetValue(task, out var index)
        ? index
        : throw new ArgumentException($"'{task}' is no task of '{this}'.", nameof(task));

    /// <summary>
    /// The index of the task that runs next: <see cref="None"/> for the last, and its own for one that takes no part.
    /// </summary>
    public IntVar Next(IntervalVar task) => Next(IndexOf(task));

    /// <summary>
    /// The index of the task that runs before: <see cref="None"/> for the first, and its own for one that takes no
    /// part.
    /// </summary>
    public IntVar Previous(IntervalVar task) => Previous(IndexOf(task));

    /// <summary>The index of the first task, or <see cref="None"/> if the machine stays empty.</summary>
    public IntVar First() => Next(None);

    /// <summary>The index of the last task, or <see cref="None"/> if the machine stays empty.</summary>
    public IntVar Last() => Previous(None);

    /// <summary>The number of tasks that run before a task, or −1 if it takes no part.</summary>
    public IntVar Position(IntervalVar task)
    {
        var index = IndexOf(task);
        if (positions is null)
        {
            positions = [.. Tasks.Select(each => model.NewIntVar(
                $"position of {each} on {name}", each.IsOptional || each.Length.LowerBound == 0 ? -1 : 0, None - 1))];
            model.Add(new PositionRule(Lineup, positions), $"{name}, with its positions");
        }

        return positions[index];
    }

    /// <summary>The sum of the setup times from each task to the next, and of the first setup.</summary>
    /// <exception cref="OverflowException">It could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public IntVar TotalSetupTime() =>
        totalSetupTime ??= Lineup.Setups is { } setups ? Total(setups, "setup time") : 0;

    /// <summary>The sum of a cost from each task to the next. Each call adds a cost of its own.</summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="familyOf">Each task's family, numbered from 0. They need not be those of the setup times.</param>
    /// <param name="costs">A row for the earlier family and a column for the later. The diagonal applies too.</param>
    /// <param name="firstCosts">By family: the cost of the machine's first task. By default it has none.</param>
    /// <exception cref="ArgumentException">
    /// A cost is negative or missing, or the families are for other tasks.
    /// </exception>
    /// <exception cref="OverflowException">The sum could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public IntVar SetupCost<T>(
        IEnumerable<int> familyOf, IEnumerable<IEnumerable<T>> costs, IEnumerable<T>? firstCosts = null)
        where T : IBinaryInteger<T>
    {
        ArgumentNullException.ThrowIfNull(familyOf);
        ArgumentNullException.ThrowIfNull(costs);
        var table = SetupTimes.ByMatrix(familyOf, costs.Select(Widened), SetupScope.NextTask);
        return table.TaskCount == None
            ? Total(firstCosts is null ? table : table.WithFirst(Widened(firstCosts)), "setup cost")
            : throw new ArgumentException($"'{this}' has {None} tasks, but its costs are for {table.TaskCount}.");

        static IEnumerable<long> Widened(IEnumerable<T> row) => row.Select(long.CreateChecked);
    }

    /// <summary>Makes the setups work that needs open time, and gives their intervals, to put on a crew.</summary>
    /// <remarks>
    /// A task's setup is present when the task is. It lies anywhere between the end of the previous task, or time 0,
    /// and the task's start, and pauses over breaks. Where no setup is needed it has length 0.
    /// </remarks>
    /// <param name="calendar">When a setup makes progress. By default, always.</param>
    /// <returns>The setup before each of <see cref="Tasks"/>.</returns>
    /// <exception cref="InvalidOperationException">
    /// The machine has no setup times, a task may start before time 0, or this was called already.
    /// </exception>
    public IReadOnlyList<IntervalVar> AddSetupTasks(WorkCalendar? calendar = null)
    {
        var early = Tasks.FirstOrDefault(task => task.Start.LowerBound < 0);
        var fault = Lineup.Setups is null ? "it has no setup times"
            : hasSetupTasks ? "they are tasks already"
            : early is not null ? $"'{early}' may start before time 0"
            : null;
        if (fault is not null)
        {
            throw new InvalidOperationException($"The setups of '{this}' cannot become tasks: {fault}.");
        }

        IntervalVar[] intervals = [.. Tasks.Select(task => model.NewElasticInterval(
            $"setup for {task} on {name}",
            maxLength: calendar is null ? Lineup.Setups!.LongestWithFirst : null,
            presence: task.Presence))];
        model.Add(
            new SetupWorkRule(Lineup, calendar ?? WorkCalendar.AlwaysOpen, intervals), $"{name}, with its setup work");
        hasSetupTasks = true;
        return intervals.AsReadOnly();
    }

    /// <summary>The tasks that take part in a solution, in the order in which they run.</summary>
    public IReadOnlyList<IntervalVar> OrderIn(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return [.. Lineup.OrderIn(solution).Select(task => Tasks[task])];
    }

    /// <summary>The name.</summary>
    public override string ToString() => name;

    IntVar Next(int node) => (next ??= NewNeighbours("next", "first", isNext: true))[node];

    IntVar Previous(int node) => (previous ??= NewNeighbours("previous", "last", isNext: false))[node];

    IntVar[] NewNeighbours(string word, string end, bool isNext)
    {
        var names = Tasks.Select(task => $"{word} of {task}").Append(end);
        IntVar[] variables = [.. names.Select(label => model.NewIntVar($"{label} on {name}", 0, None))];
        model.Add(new NeighbourRule(Lineup, variables, isNext), $"{name}, with its {word} tasks");
        return variables;
    }

    IntVar Total(SetupTimes costs, string what)
    {
        if ((double)costs.LongestWithFirst * (None + 1) > Limits.MaxValue / 4)
        {
            throw new OverflowException($"The {what} of '{this}' could go beyond {Limits.MaxValue / 4}.");
        }

        var total = model.NewIntVar($"{what} of {name}", 0, costs.LongestWithFirst * None);
        model.Add(new SetupCostRule(Lineup, costs, total), $"{name}, with its {what}");
        return total;
    }
}
