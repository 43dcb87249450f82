namespace CpEngine.LocalSearch;

/// <summary>
/// The part of a model that local search understands, in plain arrays that nobody changes: tasks that each run in one of their modes,
/// precedences without cycles, machines, cumulative resources, and an objective that never gains from a later end.
/// </summary>
internal sealed class TaskNetwork
{
    /// <summary>Later than any time, yet small enough that a few of them add up without overflow.</summary>
    public const long Forever = long.MaxValue / 8;

    /// <summary>Earlier than any time.</summary>
    public const long Never = -Forever;

    TaskNetwork? mirror;
    PriorityRules? priorities;
    object? gate;

    /// <summary>The modes of task t are those from FirstMode[t] up to FirstMode[t + 1].</summary>
    public required int[] FirstMode { get; init; }

    public required Mode[] Modes { get; init; }

    /// <summary>For each mode, the machines that it holds.</summary>
    public required Rows<MachineUse> Uses { get; init; }

    /// <summary>For each mode, what it takes of the resources.</summary>
    public required Rows<Demand> Demands { get; init; }

    public required Rows<Arc> Predecessors { get; init; }

    public required Rows<Arc> Successors { get; init; }

    /// <summary>All tasks, each after its predecessors.</summary>
    public required int[] Order { get; init; }

    /// <summary>For each machine, its setup times if it has any.</summary>
    public required SetupTable?[] Setups { get; init; }

    /// <summary>For each resource, its capacity over time.</summary>
    public required CapacityStep[][] Capacities { get; init; }

    /// <summary>The makespan is the largest end plus tail. A task that does not count has the tail <see cref="Never"/>.</summary>
    public required long[] Tails { get; init; }

    /// <summary>For each task its part in the sum to minimise, or null when the objective is the makespan.</summary>
    public required Penalty[]? Penalties { get; init; }

    /// <summary>No task that starts as early as its place in the order allows ends after this.</summary>
    public required long Horizon { get; init; }

    public int TaskCount => Order.Length;

    public int MachineCount => Setups.Length;

    public bool HasResources => Demands.ItemCount > 0;

    public bool HasChoices => Modes.Length > TaskCount;

    /// <summary>Whether most tasks do, as in an open shop.</summary>
    public bool HoldsSeveralMachines => 2L * Uses.ItemCount > 3L * Modes.Length;

    public bool MinimizesMakespan => Penalties is null;

    public PriorityRules Priorities => LazyInitializer.EnsureInitialized(ref priorities, ref gate, () => new(this));

    public int ModeCount(int task) => FirstMode[task + 1] - FirstMode[task];

    public long Setup(int machine, int fromFamily, int toFamily) => Setups[machine] is { } table ? table[fromFamily, toFamily] : 0;

    /// <summary>The least length, the earliest release and the latest deadline among a task's modes.</summary>
    public Mode Loosest(int task)
    {
        var loosest = Modes[FirstMode[task]];
        for (int mode = FirstMode[task] + 1; mode < FirstMode[task + 1]; mode++)
        {
            var (length, release, deadline, _) = Modes[mode];
            loosest = new(Math.Min(loosest.Length, length), Math.Min(loosest.Release, release), Math.Max(loosest.Deadline, deadline));
        }

        return loosest;
    }

    /// <summary>Scores a timetable that respects releases, precedences, machines and resources.</summary>
    public Score Evaluate(Timetable timetable)
    {
        long overrun = 0, cost = Penalties is null ? Never : 0;
        for (int task = 0; task < TaskCount; task++)
        {
            long end = timetable.End[task];
            ref readonly var mode = ref Modes[timetable.Mode[task]];
            overrun = Math.Min(Forever, overrun + Math.Max(0, end - mode.Deadline));
            cost = Penalties is null ? Math.Max(cost, end + Tails[task]) : cost + Penalties[task].At(end) + mode.Cost;
        }

        return new(overrun, cost);
    }

    /// <summary>
    /// The makespan problem with time running backwards, so that a backward pass is a forward pass on the mirror. It has no deadlines and
    /// each resource has its largest capacity throughout, so its timetables only suggest orders.
    /// </summary>
    /// <remarks>Workers share it.</remarks>
    public TaskNetwork Mirror() => LazyInitializer.EnsureInitialized(ref mirror, ref gate, NewMirror);

    TaskNetwork NewMirror()
    {
        var modes = new Mode[Modes.Length];
        var tails = new long[TaskCount];
        long leastTail = Tails.Where(tail => tail > Never).DefaultIfEmpty().Min();
        for (int task = 0; task < TaskCount; task++)
        {
            tails[task] = Loosest(task).Release;
            long release = Math.Max(Tails[task], leastTail);
            for (int mode = FirstMode[task]; mode < FirstMode[task + 1]; mode++)
            {
                modes[mode] = new(Modes[mode].Length, release);
            }
        }

        int[] order = [.. Order];
        Array.Reverse(order);
        return new()
        {
            FirstMode = FirstMode,
            Uses = Uses,
            Demands = Demands,
            Horizon = Horizon,
            Modes = modes,
            Tails = tails,
            Order = order,
            Penalties = null,
            Predecessors = Successors,
            Successors = Predecessors,
            Setups = Array.ConvertAll(Setups, table => table?.Transpose()),
            Capacities = Array.ConvertAll(Capacities, steps => new CapacityStep[] { new(0, steps.Max(step => step.Capacity)) }),
        };
    }

    /// <summary>For each task, the earliest start that releases and precedences allow.</summary>
    public long[] EarliestStarts()
    {
        var starts = new long[TaskCount];
        Array.Fill(starts, long.MinValue);
        foreach (int task in Order)
        {
            var mode = Loosest(task);
            long end = (starts[task] = Math.Max(starts[task], mode.Release)) + mode.Length;
            foreach (var arc in Successors[task])
            {
                starts[arc.Task] = Math.Max(starts[arc.Task], end + arc.Delay);
            }
        }

        return starts;
    }

    /// <summary>For each task, the longest way by precedences from its end to the end of a task plus that task's exit.</summary>
    public long[] LongestTails(long[] exits)
    {
        long[] tails = [.. exits];
        for (int i = TaskCount - 1; i >= 0; i--)
        {
            int task = Order[i];
            long fromStart = tails[task] + Loosest(task).Length;
            foreach (var arc in Predecessors[task])
            {
                tails[arc.Task] = Math.Max(tails[arc.Task], fromStart + arc.Delay);
            }
        }

        return tails;
    }
}
