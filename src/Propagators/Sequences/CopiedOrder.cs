using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A job that the bounds put after another on one machine waits for it on a second. It is written for one direction of
/// time, and posted in both.
/// </summary>
internal sealed class CopiedOrder(IntervalView[] source, IntervalView[] target) : Propagator
{
    const int None = -1;

    readonly SortedTasks byLatestStart = new(source.Length), byEarliestEnd = new(source.Length);

    // By job, on the source. One that is not sure to take part where it must has the greatest value.
    readonly long[] latestStarts = new long[source.Length], earliestEnds = new long[source.Length];

    public override Priority Priority => Priority.Low;

    public override void Attach(Watcher watcher)
    {
        Array.ForEach(source, task => watcher.WatchInterval(task));
        Array.ForEach(target, task => watcher.WatchInterval(task));
    }

    public override bool Propagate(PropagationContext context)
    {
        for (var job = 0; job < source.Length; job++)
        {
            var counts = IsSure(context, source[job]) && context.Min(target[job].Length) > 0;
            var mayWait = counts && !context.IsFalse(target[job].Presence);
            earliestEnds[job] = mayWait ? context.Min(source[job].End) : long.MaxValue;
            latestStarts[job] = counts && IsSure(context, target[job]) ? context.Max(source[job].Start) : long.MaxValue;
        }

        // Of the jobs that are surely earlier, the two that end last on the target: one may be the job itself.
        var earlier = byLatestStart.By(latestStarts);
        var (next, best, second) = (0, None, None);
        foreach (var job in byEarliestEnd.By(earliestEnds))
        {
            if (earliestEnds[job] == long.MaxValue)
            {
                break;
            }

            for (; next < earlier.Length && latestStarts[earlier[next]] < earliestEnds[job]; next++)
            {
                var end = EndOf(earlier[next]);
                (best, second) =
                    end > EndOf(best) ? (earlier[next], best) : (best, end > EndOf(second) ? earlier[next] : second);
            }

            // A push may have raised the end of a job that has been passed, so this may not be the last. Another run
            // follows.
            if ((best == job ? second : best) is not None and var before && !Push(context, before, job))
            {
                return false;
            }
        }

        return true;

        long EndOf(int job) => job == None ? long.MinValue : context.Min(target[job].End);
    }

    static bool IsSure(PropagationContext context, IntervalView task) =>
        context.IsTrue(task.Presence) && context.Min(task.Length) > 0;

    bool Push(PropagationContext context, int before, int job)
    {
        var end = context.Min(target[before].End);
        return context.Min(target[job].Start) >= end || context.SetMin(
            target[job].Start,
            end,
            source[before].Presence,
            source[before].Length.AtLeast(1),
            source[before].Start.AtMost(latestStarts[before]),
            source[job].Presence,
            source[job].Length.AtLeast(1),
            source[job].End.AtLeast(latestStarts[before] + 1),
            target[before].Presence,
            target[before].Length.AtLeast(1),
            target[before].End.AtLeast(end),
            target[job].Length.AtLeast(1));
    }
}
