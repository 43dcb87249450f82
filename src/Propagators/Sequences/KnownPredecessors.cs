using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Fixes a value for each task once the bounds show which node comes directly before it.</summary>
/// <param name="setup">The engine state.</param>
/// <param name="tasks">The tasks, which run one at a time.</param>
/// <param name="values">By task, and perhaps one more for the depot, which comes after the last.</param>
/// <param name="valueOf">The value for a predecessor and a node.</param>
internal sealed class KnownPredecessors(
    Setup setup, IntervalView[] tasks, IntView[] values, Func<int, int, long> valueOf) : Propagator
{
    readonly Ranking ranking = new(tasks);

    /// <summary>By node: whether its value has been inferred.</summary>
    readonly TrailedArray isDone = setup.NewTrailedArray(values.Length);

    public override Priority Priority => Priority.Low;

    public override void Attach(Watcher watcher) => Array.ForEach(tasks, task => watcher.WatchInterval(task));

    public override bool Propagate(PropagationContext context)
    {
        ranking.Load(context);
        for (var rank = 0; rank <= ranking.Count; rank++)
        {
            var (before, node) = (ranking[rank - 1], ranking[rank]);
            if (node < values.Length && ranking.IsPlaced(rank) && ranking.IsPlaced(rank - 1) && isDone[node] == 0)
            {
                var value = valueOf(before, node);
                isDone[node] = 1;
                if (!ranking.Infer(context, values[node].AtLeast(value), before, node)
                    || !ranking.Infer(context, values[node].AtMost(value), before, node))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The two are in order, and every other task takes no part, or is before both or after both.</summary>
    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var (before, node) = Ranking.PairIn(note);
        var from = before == tasks.Length ? long.MinValue : context.Min(tasks[before].End);
        var to = node == tasks.Length ? long.MaxValue : context.Max(tasks[node].Start);
        for (var i = 0; i < tasks.Length; i++)
        {
            var task = tasks[i];
            if (i == before || i == node)
            {
                Ranking.ExplainPart(context, task);
                context.Add(i == before ? task.End.AtLeast(from) : task.Start.AtMost(to));
            }
            else if (!Ranking.ExplainNoPart(context, task))
            {
                context.Add(context.Max(task.Start) < from ? task.Start.AtMost(from - 1) : task.End.AtLeast(to + 1));
            }
        }

        if (before < tasks.Length && node < tasks.Length)
        {
            var end = context.Min(tasks[node].End);
            context.Add(tasks[node].End.AtLeast(end));
            context.Add(tasks[before].Start.AtMost(end - 1));
        }
    }
}
