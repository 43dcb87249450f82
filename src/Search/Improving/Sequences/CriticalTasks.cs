using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Draws tasks that hold up a cost: only a move of one of those can lower it.</summary>
internal sealed class CriticalTasks(TaskSystem system, Goal goal, SequenceGraph graph, Dice dice)
{
    readonly Plan plan = graph.Plan;
    readonly MachineSequences sequences = graph.Sequences;
    readonly Activity[] tasks = system.Tasks;
    readonly int[] costs = [.. Enumerable.Range(0, system.Terms.Length)
        .Where(term => system.Terms[term].Account == goal.Account && system.Terms[term].Value.ReadsTimes)];

    /// <summary>
    /// A task on a longest path to a cost, which waits for its machine if there is such a one; or -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Draw()
    {
        if (costs.Length == 0)
        {
            return -1;
        }

        var term = dice.Of(costs);
        for (var tries = 0; tries < 3 && graph.Values[term] == 0; tries++)
        {
            term = dice.Of(costs);
        }

        var task = system.Terms[term].Value is Quantity.Latest latest ? LastOf(latest) : dice.Of(
            system.Terms[term].Value.Reads);
        var (picked, seen) = (-1, 0);
        for (var steps = goal.Makespan is null ? dice.Stride(64) : int.MaxValue; task >= 0 && plan.Modes[task] >= 0
            && steps > 0; graph.Work++)
        {
            var (cause, time, isMachine) = (-1, long.MinValue, false);
            foreach (ref readonly var lag in tasks[task].Before.AsSpan())
            {
                var bound = plan.Modes[lag.Source] < 0 ? long.MinValue : plan.Times[lag.From] + lag.Gap;
                (cause, time) = bound > time ? (lag.Source, bound) : (cause, time);
            }

            var mode = tasks[task].Modes[plan.Modes[task]];
            for (var node = sequences.NodeOf(task, 0); node < sequences.NodeOf(task, mode.Machines.Length); node++)
            {
                var ready = graph.ReadyAt(node);
                (cause, time, isMachine) = ready >= time
                    ? (sequences.TaskOf(sequences[node].Previous), ready, true)
                    : (cause, time, isMachine);
            }

            if ((isMachine && cause >= 0 && time > mode.Release) || tasks[task].Modes.Length > 1)
            {
                (picked, steps) = (dice.OneIn(++seen) ? task : picked, steps - 1);
            }

            task = time > mode.Release ? cause : -1;
        }

        return picked;
    }

    int LastOf(Quantity.Latest latest)
    {
        var (last, time, ties) = (-1, long.MinValue, 0);
        foreach (var (@event, offset, _) in latest.Members)
        {
            var at = plan.Modes[@event >> 1] < 0 ? long.MinValue : plan.Times[@event] + offset;
            if (at >= time)
            {
                ties = at > time ? 1 : ties + 1;
                (last, time) = (ties == 1 || dice.OneIn(ties) ? @event >> 1 : last, at);
            }
        }

        graph.Work += latest.Members.Length / 4;
        return last;
    }
}
