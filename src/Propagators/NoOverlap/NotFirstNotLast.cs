using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>A task that cannot wait for all of a set ends by the latest start in it. O(n log n), after Vilím (2004).</summary>
internal static class NotFirstNotLast
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Filter(PropagationContext context, TaskWindows tasks, ThetaTree tree)
    {
        tree.Reset(tasks.Count);
        var waiting = tasks.ByLatestStart;
        foreach (var task in tasks.ByLatestEnd)
        {
            for (; !waiting.IsEmpty && tasks.LatestStart[waiting[0]] < tasks.LatestEnd[task]; waiting = waiting[1..])
            {
                if (tasks.IsCertain[waiting[0]])
                {
                    tasks.AddTo(tree, waiting[0]);
                }
            }

            if (tasks.Length[task] > 0 && tree.Completion > tasks.LatestStart[task]
                && tree.CompletionWithout(tasks.LeafOf[task]) > tasks.LatestStart[task]
                && !Push(context, tasks, tree, task))
            {
                return false;
            }
        }

        return true;
    }

    static bool Push(PropagationContext context, TaskWindows tasks, ThetaTree tree, int task)
    {
        var (first, length) = tasks.CriticalFrom(tree, tasks.LatestStart[task] + 1, except: task);
        var (start, latestStart) = (tasks.EarliestStart[tasks.TaskAt[first]], ThetaTree.Never);
        for (var leaf = first; leaf < tasks.Count; leaf++)
        {
            latestStart = IsMember(leaf) ? Math.Max(latestStart, tasks.LatestStart[tasks.TaskAt[leaf]]) : latestStart;
        }

        var reason = tasks.BeginReason(context);
        for (var leaf = first; leaf < tasks.Count; leaf++)
        {
            if (IsMember(leaf))
            {
                tasks.ExplainRunsFrom(reason, tasks.TaskAt[leaf], start);
                reason.Add(tasks[tasks.TaskAt[leaf]].Start.AtMost(latestStart));
            }
        }

        reason.Add(tasks[task].Start.AtMost(start + length - 1));
        tasks.ExplainLength(reason, task, 1);
        return TaskWindows.Infer(context, tasks[task].End.AtMost(latestStart));

        bool IsMember(int leaf) => tree.Contains(leaf) && tasks.TaskAt[leaf] != task;
    }
}
