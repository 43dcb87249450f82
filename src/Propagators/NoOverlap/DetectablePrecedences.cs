using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>A task starts after all of those that must start before it can end. O(n log n), after Vilím (2004).</summary>
internal static class DetectablePrecedences
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Filter(PropagationContext context, TaskWindows tasks, ThetaTree tree)
    {
        tree.Reset(tasks.Count);
        var waiting = tasks.ByLatestStart;
        foreach (var task in tasks.ByEarliestEnd)
        {
            for (; !waiting.IsEmpty && tasks.LatestStart[waiting[0]] < tasks.EarliestEnd[task]; waiting = waiting[1..])
            {
                if (tasks.IsCertain[waiting[0]])
                {
                    tasks.AddTo(tree, waiting[0]);
                }
            }

            if (tasks.Length[task] > 0 && tree.Completion > tasks.EarliestStart[task]
                && tree.CompletionWithout(tasks.LeafOf[task]) is var completion && completion > tasks.EarliestStart[task]
                && !Push(context, tasks, tree, task, Math.Min(completion, tasks.LatestStart[task] + 1)))
            {
                return false;
            }
        }

        return true;
    }

    static bool Push(PropagationContext context, TaskWindows tasks, ThetaTree tree, int task, long completion)
    {
        var reason = tasks.BeginReason(context);
        var (first, length) = tasks.CriticalFrom(tree, completion, except: task);
        var latestStart = ThetaTree.Never;
        for (var leaf = first; leaf < tasks.Count; leaf++)
        {
            var other = tasks.TaskAt[leaf];
            if (other == task || !tree.Contains(leaf))
            {
                continue;
            }

            tasks.ExplainRunsFrom(reason, other, completion - length);
            if (context.IsTrue(tasks.Before(other, task)))
            {
                reason.Add(tasks.Before(other, task));
            }
            else
            {
                latestStart = tasks.EarliestEnd[task] - 1;
                reason.Add(tasks[other].Start.AtMost(latestStart));
            }
        }

        reason.Add(tasks[task].End.AtLeast(latestStart + 1));
        tasks.ExplainLength(reason, task, 1);
        return TaskWindows.Infer(context, tasks[task].Start.AtLeast(completion));
    }
}
