using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// The bounds of a machine's tasks at the start of a pass, in one direction of time, and the pieces of reasons about them.
/// </summary>
internal sealed class TaskWindows(IntervalView[] tasks, OrderBooleans? orders, bool isMirrored)
{
    const int MaxStoredReason = 512;

    readonly SortedTasks byEarliestStart = new(tasks.Length);
    readonly SortedTasks byLatestStart = new(tasks.Length);
    readonly SortedTasks byEarliestEnd = new(tasks.Length);
    readonly SortedTasks byLatestEnd = new(tasks.Length);

    public int Count => tasks.Length;

    public long[] EarliestStart { get; } = new long[tasks.Length];

    public long[] LatestStart { get; } = new long[tasks.Length];

    public long[] EarliestEnd { get; } = new long[tasks.Length];

    public long[] LatestEnd { get; } = new long[tasks.Length];

    /// <summary>The least length; 0 for an absent task. The rules leave tasks of length 0 alone.</summary>
    public long[] Length { get; } = new long[tasks.Length];

    /// <summary>Whether the task is sure to take up time, so that it can push others.</summary>
    public bool[] IsCertain { get; } = new bool[tasks.Length];

    /// <summary>A task's position in order of earliest start.</summary>
    public int[] LeafOf { get; } = new int[tasks.Length];

    public int[] TaskAt { get; } = new int[tasks.Length];

    public ReadOnlySpan<int> ByLatestStart => byLatestStart.By(LatestStart);

    public ReadOnlySpan<int> ByEarliestEnd => byEarliestEnd.By(EarliestEnd);

    public ReadOnlySpan<int> ByLatestEnd => byLatestEnd.By(LatestEnd);

    public ref readonly IntervalView this[int task] => ref tasks[task];

    /// <summary>Counts the work of an explanation, which scans all tasks. On a huge machine one pass can give thousands of them.</summary>
    public ReasonBuffer BeginReason(PropagationContext context)
    {
        context.AddWork(Count >> 2);
        context.State.Stop.Poll();
        context.Reason.Clear();
        return context.Reason;
    }

    /// <summary>Infers a literal for the reason just built, or for the default one if that is too long to be worth its memory.</summary>
    public static bool Infer(PropagationContext context, Literal literal) =>
        context.Reason.Count <= MaxStoredReason ? context.Infer(literal, context.Reason) : context.Infer(literal);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(PropagationContext context)
    {
        for (var i = 0; i < tasks.Length; i++)
        {
            ref readonly var task = ref tasks[i];
            (EarliestStart[i], LatestStart[i]) = (context.Min(task.Start), context.Max(task.Start));
            (EarliestEnd[i], LatestEnd[i]) = (context.Min(task.End), context.Max(task.End));
            Length[i] = context.IsFalse(task.Presence) ? 0 : context.Min(task.Length);
            IsCertain[i] = Length[i] > 0 && context.IsTrue(task.Presence);
        }

        byEarliestStart.By(EarliestStart).CopyTo(TaskAt);
        for (var leaf = 0; leaf < TaskAt.Length; leaf++)
        {
            LeafOf[TaskAt[leaf]] = leaf;
        }
    }

    public void AddTo(ThetaTree tree, int task) => tree.Add(LeafOf[task], EarliestStart[task], Length[task]);

    /// <summary>
    /// The last leaf from which the tree's tasks, but for one, run until <paramref name="completion"/> or later; and their length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Leaf, long Length) CriticalFrom(ThetaTree tree, long completion, int except = -1)
    {
        var length = 0L;
        for (var leaf = Count - 1; ; leaf--)
        {
            if (tree.Contains(leaf) && TaskAt[leaf] != except)
            {
                length += Length[TaskAt[leaf]];
                if (EarliestStart[TaskAt[leaf]] + length >= completion)
                {
                    return (leaf, length);
                }
            }
        }
    }

    /// <summary>The order Boolean that puts one task before another in this direction of time; false if there is none.</summary>
    public Literal Before(int first, int second) =>
        orders is null ? Literal.False : isMirrored ? orders.Before(second, first) : orders.Before(first, second);

    /// <summary>Adds that a certain task is present, and runs for its length from <paramref name="start"/> or later.</summary>
    public void ExplainRunsFrom(ReasonBuffer reason, int task, long start)
    {
        reason.Add(tasks[task].Start.AtLeast(start));
        ExplainLength(reason, task, Length[task]);
        if (tasks[task].Presence.Side > 1)
        {
            reason.Add(tasks[task].Presence);
        }
    }

    public void ExplainLength(ReasonBuffer reason, int task, long length)
    {
        if (tasks[task].Length.Side > 1)
        {
            reason.Add(tasks[task].Length.AtLeast(length));
        }
    }
}
