using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Changes the list, the modes and the waits of a <see cref="SequenceGraph"/>, and takes that back.</summary>
internal sealed class SequenceEditor(TaskSystem system, SequenceGraph graph)
{
    readonly Plan plan = graph.Plan;
    readonly MachineSequences sequences = graph.Sequences;
    readonly int[] positions = graph.Sequences.Positions, carried = new int[system.Tasks.Length];
    readonly bool[] isCarried = new bool[system.Tasks.Length];
    readonly Journal<int> order = new(), modes = new();
    readonly Journal<long> waits = new();

    /// <summary>The tasks whose mode or wait has changed.</summary>
    readonly List<int> altered = [];

    public bool HasChanges { get; private set; }

    /// <summary>Says that a task takes part in the next <see cref="Carry"/>.</summary>
    public void Pick(int task) => isCarried[task] = true;

    /// <summary>
    /// Moves the picked tasks, which lie from one position to another, to that other end of the range. Tasks that lags
    /// tie to them come along.
    /// </summary>
    /// <param name="from">The position of the picked task that is farthest from the goal.</param>
    /// <param name="to">The goal, before or after it.</param>
    /// <param name="machine">The one machine whose order may change, or -1 for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Carry(int from, int to, int machine = -1)
    {
        var (list, step, count, free) = (plan.Order, to < from ? -1 : 1, 0, from);
        for (var position = from; position != to + step; position += step)
        {
            var task = list[position];
            order.Note(position, task);
            if (!isCarried[task])
            {
                (list[free], positions[task]) = (task, free);
                free += step;
                continue;
            }

            (carried[count++], isCarried[task]) = (task, false);
            foreach (ref readonly var lag in (step < 0 ? system.Tasks[task].Before : system.Tasks[task].After).AsSpan())
            {
                Pull(step < 0 ? lag.Source : lag.Target);
            }

            var uses = machine < 0
                || plan.Modes[task] < 0 ? 0 : system.Tasks[task].Modes[plan.Modes[task]].Machines.Length;
            for (var node = sequences.NodeOf(task, 0); node < sequences.NodeOf(task, uses); node++)
            {
                if (sequences[node].Machine != machine || count > 1)
                {
                    Pull(sequences.TaskOf(step < 0 ? sequences[node].Previous : sequences[node].Next));
                }
            }
        }

        for (var i = 0; i < count; i++, free += step)
        {
            sequences.Unlink(carried[i]);
            (list[free], positions[carried[i]]) = (carried[i], free);
        }

        for (var i = 0; i < count; i++)
        {
            sequences.Link(carried[step < 0 ? count - 1 - i : i]);
        }

        (graph.Work, HasChanges) = (graph.Work + (Math.Abs(to - from) / 3) + (4 * count), true);

        void Pull(int task)
        {
            if (task >= 0 && step * (to - positions[task]) >= 0)
            {
                isCarried[task] = true;
            }
        }
    }

    /// <summary>Lets two tasks trade places in the list, which their lags must allow, and gives each a mode.</summary>
    public void Swap(int one, int oneMode, int other, int otherMode)
    {
        sequences.Unlink(one);
        sequences.Unlink(other);
        order.Note(positions[one], one);
        order.Note(positions[other], other);
        (plan.Order[positions[one]], plan.Order[positions[other]]) = (other, one);
        (positions[one], positions[other]) = (positions[other], positions[one]);
        Alter(one, oneMode);
        Alter(other, otherMode);
        sequences.Link(one);
        sequences.Link(other);
        graph.Work += 8;
    }

    /// <summary>Reverses a range of the list, unless a lag lies within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(int first, int last)
    {
        var range = plan.Order.AsSpan(first..(last + 1));
        foreach (var task in range)
        {
            foreach (ref readonly var lag in system.Tasks[task].Before.AsSpan())
            {
                if (positions[lag.Source] >= first)
                {
                    return;
                }
            }
        }

        foreach (var task in range)
        {
            order.Note(positions[task], task);
            sequences.Unlink(task);
            positions[task] = first + last - positions[task];
        }

        range.Reverse();
        foreach (var task in range)
        {
            sequences.Link(task);
        }

        (graph.Work, HasChanges) = (graph.Work + (4 * range.Length), true);
    }

    public void SetMode(int task, int mode)
    {
        sequences.Unlink(task);
        Alter(task, mode);
        sequences.Link(task);
        graph.Work += 4;
    }

    public void SetWait(int task, long wait)
    {
        waits.Note(task, plan.Waits[task]);
        plan.Waits[task] = wait;
        Alter(task, plan.Modes[task]);
    }

    /// <summary>Ends the edits, and brings the graph up to date.</summary>
    public bool Propagate<TLimit>(TLimit limit)
        where TLimit : struct, SequenceGraph.ILimit
    {
        foreach (var task in altered)
        {
            graph.Invalidate(task);
        }

        return graph.Propagate(limit);
    }

    public void Commit()
    {
        order.Clear();
        modes.Clear();
        waits.Clear();
        altered.Clear();
        graph.Commit();
        HasChanges = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rollback()
    {
        for (var i = order.Entries.Length - 1; i >= 0; i--)
        {
            positions[order.Entries[i].Old] = order.Entries[i].Index;
        }

        order.Restore(plan.Order);
        modes.Restore(plan.Modes);
        waits.Restore(plan.Waits);
        altered.Clear();
        graph.Rollback();
        HasChanges = false;
    }

    void Alter(int task, int mode)
    {
        modes.Note(task, plan.Modes[task]);
        (plan.Modes[task], HasChanges) = (mode, true);
        altered.Add(task);
    }
}
