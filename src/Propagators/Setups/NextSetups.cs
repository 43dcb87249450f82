using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Enforces first setups, and on a machine without order Booleans, the setups that bind only the next task. After a
/// task whose place is known, or at the beginning, each later task comes next, or follows one that does.
/// </summary>
/// <param name="tasks">The tasks, which run one at a time.</param>
/// <param name="setups">Their setups.</param>
/// <param name="isFirstOnly">Whether the setups between tasks are enforced elsewhere.</param>
internal sealed class NextSetups(IntervalView[] tasks, SetupTimes setups, bool isFirstOnly) : Propagator
{
    readonly Ranking ranking = new(tasks);

    public override Priority Priority => Priority.Low;

    public override void Attach(Watcher watcher) => Array.ForEach(tasks, task => watcher.WatchInterval(task));

    public override bool Propagate(PropagationContext context)
    {
        ranking.Load(context);
        var count = isFirstOnly ? Math.Min(1, ranking.Count) : ranking.Count;
        for (var rank = setups.HasFirst ? 0 : 1; rank < count; rank++)
        {
            if (ranking.IsPlaced(rank - 1) && !PushFrom(context, rank))
            {
                return false;
            }
        }

        return true;
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var (before, task) = Ranking.PairIn(note);
        var (bound, free) = (context.BoundOf(tasks[task].Start), 0L);
        context.Add(tasks[task].Length.AtLeast(1));
        if (before < tasks.Length)
        {
            var (start, end) = (context.Max(tasks[before].Start), free = context.Min(tasks[before].End));
            Ranking.ExplainPart(context, tasks[before]);
            context.Add(tasks[before].End.AtLeast(end));
            context.Add(tasks[before].Start.AtMost(start));
            context.Add(tasks[task].End.AtLeast(start + 1));
        }

        for (var i = 0; i < tasks.Length; i++)
        {
            if (i != task && i != before && free + setups.OnArc(before, i) < bound
                && !Ranking.ExplainNoPart(context, tasks[i]))
            {
                var isEarlier = before < tasks.Length && context.Max(tasks[i].Start) < free;
                context.Add(isEarlier ? tasks[i].Start.AtMost(free - 1) : tasks[i].End.AtLeast(bound));
            }
        }
    }

    /// <summary>Pushes the tasks from a rank up to the next one that is placed.</summary>
    bool PushFrom(PropagationContext context, int first)
    {
        var before = ranking[first - 1];
        var free = first == 0 ? 0 : ranking.EarliestEnd[before];
        var (soonest, second, leader, last) = (long.MaxValue, long.MaxValue, -1, first);
        for (; last < ranking.Count && (last == first || !ranking.IsPlaced(last - 1)); last++)
        {
            var task = ranking[last];
            var end = Math.Max(ranking.EarliestEnd[task], free + setups.OnArc(before, task));
            (soonest, second, leader) = end < soonest ? (end, soonest, task) : (soonest, Math.Min(second, end), leader);
        }

        // The tasks beyond these are ranked by their ends.
        var beyond = last < ranking.Count ? ranking.EarliestEnd[ranking[last]] : long.MaxValue;
        for (var rank = first; rank < last; rank++)
        {
            var task = ranking[rank];
            var bound =
                Math.Min(Math.Min(free + setups.OnArc(before, task), beyond), task == leader ? second : soonest);
            if (context.Min(tasks[task].Length) > 0
                && !ranking.Infer(context, tasks[task].Start.AtLeast(bound), before, task))
            {
                return false;
            }
        }

        return true;
    }
}
