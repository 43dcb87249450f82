using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Finds positions for a task in the list of a <see cref="SequenceGraph"/>.</summary>
internal sealed class Places(TaskSystem system, SequenceGraph graph, Dice dice)
{
    readonly Plan plan = graph.Plan;
    readonly MachineSequences sequences = graph.Sequences;
    readonly Activity[] tasks = system.Tasks;
    readonly int[] positions = graph.Sequences.Positions;

    /// <summary>The first and the last position that a task's lags leave it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Low, int High) Window(Activity task)
    {
        var (low, high) = (0, tasks.Length - 1);
        foreach (ref readonly var lag in task.Before.AsSpan())
        {
            low = Math.Max(low, positions[lag.Source] + 1);
        }

        foreach (ref readonly var lag in task.After.AsSpan())
        {
            high = Math.Min(high, positions[lag.Target] - 1);
        }

        return (low, high);
    }

    /// <summary>About where the list reaches a time.</summary>
    public int At(long time)
    {
        var (low, high) = (0, tasks.Length - 1);
        while (low < high)
        {
            var present = (low + high) / 2;
            while (present < high && plan.Modes[plan.Order[present]] < 0)
            {
                present++;
            }

            (low, high) = present < high
                && plan.Times[2 * plan.Order[present]] < time ? (present + 1, high) : (low, (low + high) / 2);
        }

        return low;
    }

    /// <summary>
    /// Another position, so many tasks from its own at most and within its window, at which a task adds the least
    /// setups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Cheapest(Activity task, Mode mode, int reach)
    {
        var (own, (low, high)) = (positions[task.Id], Window(task));
        if (mode.Machines is not [var use, ..] || system.Machines[use.Machine] is not { HasTransitions: true } machine)
        {
            return own;
        }

        var (best, least, ties) = (own, double.PositiveInfinity, 0);
        var node = sequences.Before(own, use.Machine);
        for (var steps = reach; steps > 0 && sequences.TaskOf(node) >= 0; steps--)
        {
            node = sequences[node].Previous;
        }

        for (var steps = 2 * reach; steps >= 0; steps--, graph.Work++)
        {
            ref readonly var before = ref sequences[node];
            ref readonly var after = ref sequences[before.Next];
            var first = before.Task < 0 ? 0 : positions[before.Task] + (positions[before.Task] < own ? 1 : 0);
            var last =
                after.Task < 0 ? tasks.Length - 1 : positions[after.Task] - (positions[after.Task] > own ? 1 : 0);
            var isOpen = before.Task != task.Id && after.Task != task.Id && first <= high && last >= low
                && (before.Task < 0 || plan.Times[2 * before.Task] < task.Latest)
                && (after.Task < 0 || tasks[after.Task].Latest > task.Head);
            var detour = machine.Costs is not null ? machine.Detour(before.CostFamily, use.CostFamily, after.CostFamily)
                : machine.Setup(before.Family, use.Family) + machine.Setup(use.Family, after.Family) - machine.Setup(
                    before.Family, after.Family);
            if (isOpen && detour <= least && !dice.OneIn(8))
            {
                ties = detour < least ? 1 : ties + 1;
                (best, least) = dice.OneIn(
                    ties) ? (Math.Clamp(own, Math.Max(first, low), Math.Min(last, high)), detour) : (best, least);
            }

            (node, steps) = (before.Next, after.Task < 0 ? 0 : steps);
        }

        return best;
    }
}
