using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// Times a graph for costs of earliness: from the last task to the first, each moves as near to its ideal as those
/// after it allow. The graph counts only regular terms, and the others are added here. Making a late task later for the
/// sake of early ones is left to the search, through waits.
/// </summary>
internal sealed class Delayer(TaskSystem system, SequenceGraph graph)
{
    readonly MachineSequences sequences = graph.Sequences;

    /// <summary>The graph's plan, with the times and totals of the last call.</summary>
    public Plan Plan { get; } = new(system);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Delay()
    {
        Plan.CopyFrom(graph.Plan);
        var (times, modes) = (Plan.Times, Plan.Modes);
        for (var position = modes.Length - 1; position >= 0; position--)
        {
            var task = system.Tasks[Plan.Order[position]];
            if (task.Ideal <= times[task.End] || modes[task.Id] < 0 || !task.IsConvex)
            {
                continue;
            }

            var mode = task.Modes[modes[task.Id]];
            var (lastStart, lastEnd) = (mode.LatestStart, Math.Min(mode.Deadline, task.Ideal));
            foreach (ref readonly var lag in task.After.AsSpan())
            {
                var bound = modes[lag.Target] < 0 ? Activity.Never : times[lag.To] - lag.Gap;
                (lastStart, lastEnd) = lag.From == task.Start ? (Math.Min(
                    lastStart, bound), lastEnd) : (lastStart, Math.Min(lastEnd, bound));
            }

            var first = sequences.NodeOf(task.Id, 0);
            for (var node = first; node < first + mode.Machines.Length; node++)
            {
                ref readonly var next = ref sequences[sequences[node].Next];
                var setup = system.Machines[next.Machine].Setup(sequences[node].Family, next.Family);
                lastEnd = next.Task < 0 ? lastEnd : Math.Min(lastEnd, times[2 * next.Task] - setup);
            }

            MoveUpTo(task, mode, lastStart, lastEnd);
        }

        for (var term = 0; term < system.Terms.Length; term++)
        {
            var (account, weight, value) = system.Terms[term];
            if (!system.Terms[term].IsRegular || value.Reads is not [var only]
                || times[2 * only] != graph.Plan.Times[2 * only])
            {
                Plan.Totals[account] += (weight * value.Of(Plan)) - graph.Values[term];
            }
        }

        graph.Work += (modes.Length + system.Terms.Length) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void MoveUpTo(Activity task, Mode mode, long lastStart, long lastEnd)
    {
        if (Math.Min(lastStart, lastEnd) >= Limits.MaxValue)
        {
            return;
        }

        var start =
            mode.Pauses?.Backward(lastEnd, mode.Length) ?? mode.Pace?.Backward(lastEnd) ?? lastEnd - mode.Length;
        start = Math.Min(lastStart, start);
        foreach (var (shifts, isWhole) in mode.Windows)
        {
            start = shifts.LastFit(start, isWhole ? mode.Length : 1);
        }

        var end = Plan.Times[task.End];
        if (start > Plan.Times[task.Start])
        {
            mode.Shape(ref start, ref end, mode.Length);
            if (start <= lastStart && end <= lastEnd)
            {
                (Plan.Times[task.Start], Plan.Times[task.End]) = (start, end);
            }
        }
    }
}
