using System.Runtime.Intrinsics;

namespace CpEngine.Improving;

/// <summary>A resource that each task takes only in the open windows of its own calendar.</summary>
internal sealed class CrewLine(Pool pool, long[] demands, Shifts[] calendars) : Line
{
    readonly PoolLine free = new(pool);

    /// <summary>What the pool needs to give back each window, and whether that is the first of its task.</summary>
    readonly Stack<((int, int) Receipt, bool IsFirst)> windows = new();

    public override void Reset(Plan plan) => free.Reset(plan);

    public override bool Fit(int member, ref long start, ref long end, long least, long most)
    {
        var (calendar, demand) = (calendars[member], Vector256.CreateScalar(demands[member]));
        var next = calendar.BreakAfter(start) is var first && first.Start <= start ? first.End : start;
        for (var time = start; next == start && time < end; Steps += 8)
        {
            var pause = calendar.BreakAfter(time);
            var opening = free.Fit(time, Math.Min(end, pause.Start), 1, demand);
            if (opening > time)
            {
                // A task cannot start while there is too little, so it goes past the whole shortage.
                next = opening;
            }
            else if (pause.Start < end && end <= pause.End)
            {
                // It may not finish with a pause.
                next = Math.Max(start + 1, pause.End + 1 - (end - start));
            }

            time = pause.End;
        }

        (Steps, free.Steps) = (Steps + free.Steps, 0);
        start = next == Activity.Never ? start : next;
        return next != Activity.Never;
    }

    public override void Place(int member, long start, long end)
    {
        var (calendar, demand) = (calendars[member], Vector256.CreateScalar(demands[member]));
        for (var time = start; time < end; Steps += 12)
        {
            var pause = calendar.BreakAfter(time);
            windows.Push((free.Place(time, Math.Max(time + 1, Math.Min(end, pause.Start)), demand), time == start));
            time = pause.End;
        }
    }

    public override void Undo(int member)
    {
        for (var isFirst = false; !isFirst;)
        {
            (var receipt, isFirst) = windows.Pop();
            free.Undo(receipt, Vector256.CreateScalar(demands[member]));
        }
    }
}
