using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>A task that cannot fit into a window beside the tasks inside it comes after them all. O(n log n), after Vilím (2004).</summary>
internal sealed class EdgeFinding(int capacity)
{
    readonly ThetaLambdaTree tree = new(capacity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Filter(PropagationContext context, TaskWindows tasks)
    {
        tree.Reset(tasks.Count);
        for (var task = 0; task < tasks.Count; task++)
        {
            if (tasks.Length[task] > 0)
            {
                tree.Place(tasks.LeafOf[task], tasks.EarliestStart[task], tasks.Length[task], isWhite: tasks.IsCertain[task]);
            }
        }

        tree.Build();
        var byLatestEnd = tasks.ByLatestEnd;
        for (var position = tasks.Count - 1; position >= 0; position--)
        {
            var last = byLatestEnd[position];
            if (!tasks.IsCertain[last])
            {
                continue;
            }

            var deadline = tasks.LatestEnd[last];
            if (tree.Completion > deadline)
            {
                Explain(tasks.BeginReason(context), tasks, deadline, outsider: -1);
                return context.Fail(context.Reason);
            }

            while (tree.GreyCompletion > deadline)
            {
                var outsider = tasks.TaskAt[tree.ResponsibleGrey()];
                if (tree.Completion > tasks.EarliestStart[outsider])
                {
                    Explain(tasks.BeginReason(context), tasks, deadline, outsider);
                    if (!TaskWindows.Infer(context, tasks[outsider].Start.AtLeast(tree.Completion)))
                    {
                        return false;
                    }
                }

                tree.Remove(tasks.LeafOf[outsider]);
            }

            tree.MakeGrey(tasks.LeafOf[last]);
        }

        return true;
    }

    /// <summary>
    /// Finds the narrowest window that the white tasks overfill with the outsider. It contains the last block of white tasks, whose
    /// completion is the outsider's new start. Without an outsider, the white tasks overfill it alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Explain(ReasonBuffer reason, TaskWindows tasks, long deadline, int outsider)
    {
        var (first, block, length) = (tasks.Count, -1, 0L);
        var (ownLeaf, ownLength) = outsider < 0 ? (tasks.Count, 0) : (tasks.LeafOf[outsider], tasks.Length[outsider]);
        long start;
        do
        {
            start = tasks.EarliestStart[tasks.TaskAt[--first]];
            length += tree.IsWhite(first) ? tasks.Length[tasks.TaskAt[first]] : 0;
            block = block < 0 && outsider >= 0 && tree.IsWhite(first) && start + length >= tree.Completion ? first : block;
        }
        while (first > ownLeaf || length == 0 || start + length + ownLength <= deadline || (outsider >= 0 && block < 0));

        for (var leaf = first; leaf < tasks.Count; leaf++)
        {
            if (tree.IsWhite(leaf))
            {
                var isInBlock = block >= 0 && leaf >= block;
                tasks.ExplainRunsFrom(reason, tasks.TaskAt[leaf], isInBlock ? tasks.EarliestStart[tasks.TaskAt[block]] : start);
                reason.Add(tasks[tasks.TaskAt[leaf]].End.AtMost(start + length + ownLength - 1));
            }
        }

        if (outsider >= 0)
        {
            reason.Add(tasks[outsider].Start.AtLeast(start));
            tasks.ExplainLength(reason, outsider, ownLength);
        }
    }
}
