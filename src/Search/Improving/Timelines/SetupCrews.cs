using System.Runtime.Intrinsics;

namespace CpEngine.Improving;

/// <summary>Places the setups that are work, each as soon as its machine is free, open and has a crew.</summary>
internal sealed class SetupCrews(MachineLine[] machines, PoolLine[] pools, Line[] lines, Plan plan)
{
    /// <summary>
    /// What the pools need to undo the placements, and the number of those for each task; last on top.
    /// </summary>
    readonly Stack<(int Pool, (int, int) Receipt, Vector256<long> Demands)> taken = new();
    readonly Stack<LineUse> joined = new();
    readonly Stack<(int Taken, int Joined)> marks = new();

    /// <summary>
    /// Places the setups before a task that is not yet on its machines, and writes them into the plan.
    /// </summary>
    /// <returns>When the last is done, and the work for which no crew is ever there.</returns>
    public (long Ready, long Overrun) Place(Activity task, Mode mode)
    {
        var (ready, overrun) = (-Limits.MaxValue, 0L);
        var times = plan.SetupsOf(task.Id);
        marks.Push((taken.Count, joined.Count));
        for (var i = 0; i < mode.Setups.Length; i++)
        {
            var (machine, family, needs) = mode.Setups[i];
            var (start, work) = machines[machine].AfterLast(family);
            var end = start;
            if (work > 0)
            {
                overrun += Fit(needs, ref start, out end, work) ? 0 : work;
                foreach (ref readonly var use in needs.Pools.AsSpan())
                {
                    var demands = use.Demands(plan);
                    taken.Push((use.Pool, pools[use.Pool].Place(start, end, demands), demands));
                }

                foreach (var use in needs.Lines)
                {
                    lines[use.Line].Place(use.Member, start, end);
                    joined.Push(use);
                }
            }

            (times[i], ready) = ((start, end), Math.Max(ready, end));
        }

        return (ready, overrun);
    }

    /// <summary>Takes the setups of the last task off.</summary>
    public void Undo()
    {
        var mark = marks.Pop();
        while (joined.Count > mark.Joined)
        {
            var (line, member) = joined.Pop();
            lines[line].Undo(member);
        }

        while (taken.Count > mark.Taken)
        {
            var (pool, receipt, demands) = taken.Pop();
            pools[pool].Undo(receipt, demands);
        }
    }

    bool Fit(Mode needs, ref long start, out long end, long work)
    {
        while (true)
        {
            end = start;
            needs.Shape(ref start, ref end, work);
            var next = start;
            for (var i = 0; i < needs.Pools.Length && next == start; i++)
            {
                next = pools[needs.Pools[i].Pool].Fit(start, end, work, needs.Pools[i].Demands(plan));
            }

            for (var (i, until) = (0, end); i < needs.Lines.Length && next == start; i++)
            {
                var (line, member) = needs.Lines[i];
                next = lines[line].Fit(member, ref next, ref until, work, end - start) ? next : Activity.Never;
            }

            if (next == start || next == Activity.Never)
            {
                return next == start;
            }

            start = next;
        }
    }
}
