using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Once a node's predecessor is chosen, both take part, in that order, and no task comes between them.
/// </summary>
/// <param name="tasks">The tasks, which run one at a time.</param>
/// <param name="previous">By node: the index of the one before it. The last node is the depot.</param>
internal sealed class ChosenPredecessors(IntervalView[] tasks, IntView[] previous) : Propagator
{
    readonly Ranking ranking = new(tasks);

    public override Priority Priority => Priority.Low;

    public override void Attach(Watcher watcher)
    {
        Array.ForEach(tasks, task => watcher.WatchInterval(task));
        Array.ForEach(previous, index => watcher.Watch(index, Change.Fixed));
    }

    public override bool Propagate(PropagationContext context)
    {
        ranking.Load(context);
        for (var rank = 0; rank <= ranking.Count; rank++)
        {
            var node = ranking[rank];
            var before = context.Min(previous[node]);
            var isSettled = ranking.IsPlaced(rank) && ranking.IsPlaced(rank - 1);
            if (!isSettled && context.IsFixed(previous[node]) && before >= 0 && before <= tasks.Length
                && (before != node || node == tasks.Length) && !Join(context, (int)before, node))
            {
                return false;
            }
        }

        return true;
    }

    bool Join(PropagationContext context, int before, int node)
    {
        context.AddWork(ranking.Count);
        context.State.Stop.Poll();
        var (low, high) = (previous[node].AtLeast(before), previous[node].AtMost(before));
        foreach (var own in (ReadOnlySpan<int>)[before, node])
        {
            if (own < tasks.Length
                && !(context.Infer(tasks[own].Presence, low, high) && context.SetMin(tasks[own].Length, 1, low, high)))
            {
                return false;
            }
        }

        if (before < tasks.Length && node < tasks.Length
            && !(Follow(context, tasks[before], tasks[node], low, high, Literal.True, Literal.True)
                && Follow(
                    context, tasks[node].Mirror(), tasks[before].Mirror(), low, high, Literal.True, Literal.True)))
        {
            return false;
        }

        for (var rank = 0; rank < ranking.Count; rank++)
        {
            var other = ranking[rank];
            if (other != before && other != node && context.Min(tasks[other].Length) > 0
                && !(KeepOut(context, before, node, other, low, high, isMirrored: false)
                    && KeepOut(context, node, before, other, low, high, isMirrored: true)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A task that cannot come before the earlier of the two comes after the later.</summary>
    bool KeepOut(
        PropagationContext context, int earlier, int later, int other, Literal low, Literal high, bool isMirrored)
    {
        var (task, isLate, isEarly) = (View(other), Literal.True, Literal.True);
        if (earlier < tasks.Length)
        {
            var start = context.Max(View(earlier).Start);
            (isLate, isEarly) = (task.End.AtLeast(start + 1), View(earlier).Start.AtMost(start));
        }

        return !context.IsTrue(isLate) || (later == tasks.Length
            ? context.Infer(!task.Presence, task.Length.AtLeast(1), low, high, isLate, isEarly)
            : Follow(context, View(later), task, low, high, isLate, isEarly));

        IntervalView View(int index) => isMirrored ? tasks[index].Mirror() : tasks[index];
    }

    static bool Follow(
        PropagationContext context, IntervalView first, IntervalView second, Literal a, Literal b, Literal c, Literal d)
    {
        var end = context.Min(first.End);
        return context.SetMin(second.Start, end, first.End.AtLeast(end), second.Length.AtLeast(1), a, b, c, d);
    }
}
