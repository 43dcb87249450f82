using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Fails when the tasks inside a window need more time than it has. O(n log n), after Vilím (2004).</summary>
internal static class OverloadChecking
{
    public static bool Filter(PropagationContext context, TaskWindows tasks, ThetaTree tree)
    {
        tree.Reset(tasks.Count);
        foreach (var task in tasks.ByLatestEnd)
        {
            if (tasks.IsCertain[task])
            {
                tasks.AddTo(tree, task);
                if (tree.Completion > tasks.LatestEnd[task])
                {
                    return Fail(context, tasks, tree, tasks.LatestEnd[task]);
                }
            }
        }

        return true;
    }

    static bool Fail(PropagationContext context, TaskWindows tasks, ThetaTree tree, long deadline)
    {
        tasks.BeginReason(context);
        var (first, length) = tasks.CriticalFrom(tree, deadline + 1);
        var start = tasks.EarliestStart[tasks.TaskAt[first]];
        for (var leaf = first; leaf < tasks.Count; leaf++)
        {
            if (tree.Contains(leaf))
            {
                tasks.ExplainRunsFrom(context.Reason, tasks.TaskAt[leaf], start);
                context.Reason.Add(tasks[tasks.TaskAt[leaf]].End.AtMost(start + length - 1));
            }
        }

        return context.Fail(context.Reason);
    }
}
