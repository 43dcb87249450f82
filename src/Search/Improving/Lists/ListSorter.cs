using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Puts a plan's tasks in order of priority, as far as their lags and the stocks allow.</summary>
internal sealed class ListSorter(TaskSystem system)
{
    readonly int[] waiting = new int[system.Tasks.Length];
    readonly PriorityQueue<int, (double Key, int Task)> ready = new(ByKey.Instance);

    /// <summary>By stock: the tasks that wait for it to be filled.</summary>
    readonly PriorityQueue<int, (double Key, int Task)>[] starved =
        [.. system.Stocks.Select(_ => new PriorityQueue<int, (double Key, int Task)>(ByKey.Instance))];

    /// <summary>By task: the lower, the sooner.</summary>
    public double[] Keys { get; } = new double[system.Tasks.Length];

    /// <summary>The work of one sorting.</summary>
    public long Work => 12L * waiting.Length;

    /// <summary>Sorts by the plan's own times.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="keepsSequences">Whether each machine keeps its tasks in the order that the list has now.</param>
    public void SortByTime(Plan plan, bool keepsSequences = false)
    {
        var origin = plan.Times[2 * plan.Order[0]];
        foreach (var task in system.Tasks)
        {
            // Of two tasks that start together, one of no length comes first.
            var isInstant = plan.Times[task.End] == plan.Times[task.Start];
            Keys[task.Id] = plan.Times[task.Start] - origin - (isInstant ? 0.5 : 0);

            // In a batch, the task that needs longest comes first, so that the others can join it.
            if (system.Ovens.Length > 0 && plan.Modes[task.Id] is >= 0 and var mode
                && plan.Times[task.End] - plan.Times[task.Start] > task.Modes[mode].Length)
            {
                Keys[task.Id] += 0.25;
            }
        }

        if (keepsSequences)
        {
            RaiseKeysAlongSequences(plan);
        }

        Sort(plan, pinnedFirst: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(Plan plan, bool pinnedFirst)
    {
        var (tasks, count) = (system.Tasks, 0);
        var levels =
            Array.ConvertAll(system.Stocks, stock => stock.Initial + stock.Deliveries.Sum(item => item.Change));
        foreach (var task in tasks)
        {
            if ((waiting[task.Id] = task.Before.Length) == 0)
            {
                var isFirst = task.IsPinned && task.Modes[0].Setups.Length == 0
                    && (pinnedFirst || system.Pools.Length + system.Stocks.Length > 0);
                var key = isFirst ? task.Head - system.Origin - (2.0 * Limits.MaxTime) : Keys[task.Id];
                ready.Enqueue(task.Id, (key, task.Id));
            }
        }

        while (count < tasks.Length)
        {
            var isForced = ready.Count == 0;
            var task = tasks[(isForced ? Array.Find(starved, queue => queue.Count > 0)! : ready).Dequeue()];
            var uses = plan.Modes[task.Id] < 0 ? [] : task.Modes[plan.Modes[task.Id]].Stocks;
            if (!isForced && Lacking(uses, levels) is >= 0 and var stock)
            {
                starved[stock].Enqueue(task.Id, (Keys[task.Id], task.Id));
                continue;
            }

            plan.Order[count++] = task.Id;
            foreach (var use in uses)
            {
                levels[use.Stock] += use.AtStart + use.AtEnd;
                Feed(use.Stock, levels[use.Stock], plan);
            }

            foreach (var lag in task.After)
            {
                if (--waiting[lag.Target] == 0)
                {
                    ready.Enqueue(lag.Target, (Keys[lag.Target], lag.Target));
                }
            }
        }
    }

    static int Lacking(StockUse[] uses, long[] levels)
    {
        foreach (var use in uses)
        {
            if (use.Need > 0 && use.Need > levels[use.Stock])
            {
                return use.Stock;
            }
        }

        return -1;
    }

    /// <summary>
    /// Times alone do not keep a machine's order: a task is held back in the list by the source of a negative lag, or
    /// by an absent one, whose times mean nothing.
    /// </summary>
    void RaiseKeysAlongSequences(Plan plan)
    {
        var last = new double[system.Machines.Length];
        Array.Fill(last, double.NegativeInfinity);
        foreach (var id in plan.Order)
        {
            var (task, key) = (system.Tasks[id], Keys[id]);
            var uses = plan.Modes[id] < 0 ? [] : task.Modes[plan.Modes[id]].Machines;
            foreach (var lag in task.Before)
            {
                key = Math.Max(key, Keys[lag.Source]);
            }

            foreach (var use in uses)
            {
                key = Math.Max(key, Math.BitIncrement(last[use.Machine]));
            }

            foreach (var use in uses)
            {
                last[use.Machine] = key;
            }

            Keys[id] = key;
        }
    }

    /// <summary>Lets as many waiting tasks try again as the level can serve, the most urgent first.</summary>
    void Feed(int stock, long level, Plan plan)
    {
        // A few that still lack are passed over, so that a large need does not hold up smaller ones.
        for (var spare = 8; level > 0 && spare > 0 && starved[stock].TryDequeue(out var task, out var key);)
        {
            var need = system.Tasks[task].Modes[plan.Modes[task]].Stocks.First(use => use.Stock == stock).Need;
            (level, spare) = need <= level ? (level - need, spare) : (level, spare - 1);
            ready.Enqueue(task, key);
        }
    }

    sealed class ByKey : IComparer<(double Key, int Task)>
    {
        public static readonly ByKey Instance = new();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Compare((double Key, int Task) x, (double Key, int Task) y) =>
            x.Key < y.Key ? -1 : x.Key > y.Key ? 1 : x.Task - y.Task;
    }
}
