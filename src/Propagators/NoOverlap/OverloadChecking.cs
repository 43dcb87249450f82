using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Fails when the tasks inside a window need more time than it has. O(n log n), after Vilím (2004).</summary>
internal sealed class OverloadChecking(Machine machine) : DisjunctiveRule(machine)
{
    protected override bool IsSymmetric => true;

    protected override bool Filter(PropagationContext context, TaskWindows tasks)
    {
        Tree.Reset(tasks.Count);
        foreach (var task in tasks.ByLatestEnd)
        {
            if (tasks.IsCertain[task])
            {
                tasks.AddTo(Tree, task);
                if (Tree.Completion > tasks.LatestEnd[task])
                {
                    return Fail(context, tasks, tasks.LatestEnd[task]);
                }
            }
        }

        return true;
    }

    bool Fail(PropagationContext context, TaskWindows tasks, long deadline)
    {
        var (first, length) = tasks.CriticalFrom(Tree, deadline + 1);
        var start = tasks.EarliestStart[tasks.TaskAt[first]];
        for (var leaf = first; leaf < tasks.Count; leaf++)
        {
            if (Tree.Contains(leaf))
            {
                tasks.ExplainRunsFrom(context.Reason, tasks.TaskAt[leaf], start);
                context.Reason.Add(tasks[tasks.TaskAt[leaf]].End.AtMost(start + length - 1));
            }
        }

        return context.Fail(context.Reason);
    }
}
