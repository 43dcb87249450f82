using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A task's position is at least the number of tasks that are surely before it, and at most the number that may be.
/// Once the former is all that its position allows, the others come after it; once the latter is, they come before.
/// </summary>
internal sealed class PositionCounting(IntervalView[] tasks, IntView[] positions) : Propagator
{
    readonly Ranking ranking = new(tasks);
    readonly long[] sureStarts = new long[tasks.Length], possibleEnds = new long[tasks.Length];

    public override Priority Priority => Priority.Low;

    public override void Attach(Watcher watcher)
    {
        Array.ForEach(tasks, task => watcher.WatchInterval(task));
        Array.ForEach(positions, position => watcher.Watch(position));
    }

    public override bool Propagate(PropagationContext context)
    {
        ranking.Load(context);
        var sure = 0;
        for (var rank = 0; rank < ranking.Count; rank++)
        {
            var task = ranking[rank];
            possibleEnds[rank] = ranking.EarliestEnd[task];
            if (ranking.IsSure[task])
            {
                sureStarts[sure++] = ranking.LatestStart[task];
            }
        }

        Array.Sort(sureStarts, 0, sure);
        context.AddWork(8 * ranking.Count);
        for (var rank = 0; rank < ranking.Count; rank++)
        {
            var task = ranking[rank];
            var (start, end) = (ranking.LatestStart[task], ranking.EarliestEnd[task]);
            var most = Ranking.CountBelow(possibleEnds.AsSpan(0, ranking.Count), start + 1) - (end <= start ? 1 : 0);
            if (!context.InferLazily(positions[task].AtMost(most), 2 * task))
            {
                return false;
            }

            var least = Ranking.CountBelow(sureStarts.AsSpan(0, sure), end) - (start < end ? 1 : 0);
            if (ranking.IsSure[task] && !(context.InferLazily(positions[task].AtLeast(least), (2 * task) + 1)
                && (least == most || Separate(context, task, least, most))))
            {
                return false;
            }
        }

        return true;
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var (own, isLeast) = (tasks[note / 2], note % 2 == 1);
        var (start, end) = (context.Max(own.Start), context.Min(own.End));
        context.Add(isLeast ? own.End.AtLeast(end) : own.Start.AtMost(start));
        context.Add(isLeast ? own.Presence : Literal.True);
        context.Add(isLeast ? own.Length.AtLeast(1) : Literal.True);
        for (var task = 0; task < tasks.Length; task++)
        {
            var other = tasks[task];
            if (task == note / 2)
            {
                continue;
            }

            if (!isLeast && !Ranking.ExplainNoPart(context, other) && context.Min(other.End) > start)
            {
                context.Add(other.End.AtLeast(start + 1));
            }
            else if (isLeast && context.IsTrue(other.Presence) && context.Min(other.Length) > 0
                && context.Max(other.Start) < end)
            {
                Ranking.ExplainPart(context, other);
                context.Add(other.Start.AtMost(end - 1));
            }
        }
    }

    /// <summary>These inferences rest on nearly all of the tasks, so they take the default reason.</summary>
    bool Separate(PropagationContext context, int task, int least, int most)
    {
        var (isFull, isShort) = (context.Max(positions[task]) == least, context.Min(positions[task]) == most);
        var (start, end) = (ranking.LatestStart[task], ranking.EarliestEnd[task]);
        for (var rank = 0; (isFull || isShort) && rank < ranking.Count; rank++)
        {
            context.AddWork(1);
            var (other, view) = (ranking[rank], tasks[ranking[rank]]);
            var holds = other == task || (isFull
                ? (ranking.IsSure[other] && ranking.LatestStart[other] < end) || context.Min(view.Length) == 0
                    || context.SetMin(view.Start, end)
                : ranking.EarliestEnd[other] > start
                    || (context.Infer(view.Presence) && context.SetMin(view.Length, 1)
                        && context.SetMax(view.End, start)));
            if (!holds)
            {
                return false;
            }
        }

        return true;
    }
}
