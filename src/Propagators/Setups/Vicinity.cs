using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// The tasks of a machine that an excerpt must hold when a rule depends on which task comes directly next.
/// </summary>
internal static class Vicinity
{
    /// <summary>
    /// The free tasks, and every pinned one that could be next to one. What is left out lies between two pinned tasks
    /// that are at least <paramref name="reach"/> apart, or after the last that is kept.
    /// </summary>
    /// <param name="excerpt">The excerpt.</param>
    /// <param name="tasks">The machine's tasks, which run one at a time in the excerpt's solution.</param>
    /// <param name="order">Those that take part there, in the order in which they run.</param>
    /// <param name="reach">The longest setup.</param>
    public static int[] Of(Excerpt excerpt, IntervalVar[] tasks, int[] order, long reach)
    {
        const int WorkPerTask = 10;
        excerpt.Work += WorkPerTask * tasks.Length;
        var near = excerpt.Near(tasks, reach);
        int[] free = [.. near.Where(task => excerpt.Of(tasks[task]) is var copy && IsFree(copy))];
        int[] pinned = [.. order.Except(free)];
        var (starts, ends) = (Times(task => task.Start), Times(task => task.End));
        var isKept = new bool[pinned.Length];
        foreach (var copy in free.Select(task => excerpt.Of(tasks[task])))
        {
            var first = Math.Max(0, Ranking.CountBelow(ends, copy.Start.LowerBound - reach) - 1);
            var last = Math.Min(pinned.Length, Ranking.CountBelow(starts, copy.End.UpperBound + reach) + 1);
            isKept.AsSpan(Math.Min(first, last)..last).Fill(true);
        }

        for (var (place, previous) = (0, -1); place < pinned.Length; place++)
        {
            if (place == 0 || isKept[place])
            {
                var from = place > 0 && ends[previous] + reach > starts[place] ? previous : place;
                isKept.AsSpan(from..(place + 1)).Fill(true);
                previous = place;
            }
        }

        return [.. free, .. pinned.Where((_, place) => isKept[place])];

        long[] Times(Func<IntervalVar, IntVar> time) =>
            Array.ConvertAll(pinned, task => excerpt.Pinned[time(tasks[task])]);

        static bool IsFree(IntervalVar copy) =>
            (copy.Start.Info ?? copy.End.Info ?? copy.Length.Info ?? copy.Presence.Info) is not null;
    }
}
