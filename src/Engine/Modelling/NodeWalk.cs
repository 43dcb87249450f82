using CpEngine.Kernel;

namespace CpEngine;

/// <summary>Walks the graph of expressions and constraints with no deep recursion.</summary>
internal static class NodeWalk
{
    /// <summary>
    /// Lists <paramref name="root"/> and the nodes reached through those that pass <paramref name="enter"/>: each once, children first.
    /// </summary>
    public static List<INode> PostOrder(INode root, Func<INode, bool> enter)
    {
        var order = new List<INode>();
        var seen = new HashSet<INode>(ReferenceEqualityComparer.Instance);
        var stack = new Stack<(INode Node, int Next)>();
        stack.Push((root, 0));
        while (stack.TryPop(out var top))
        {
            StopSignal.PollCurrent();
            var children = top.Node.Children;
            var next = top.Next;
            while (next < children.Count && !(enter(children[next]) && seen.Add(children[next])))
            {
                next++;
            }

            if (next == children.Count)
            {
                order.Add(top.Node);
                continue;
            }

            stack.Push((top.Node, next + 1));
            stack.Push((children[next], 0));
        }

        return order;
    }

    /// <summary>The variables below a node, with the presences of the optional ones, each once.</summary>
    public static List<VariableInfo> Variables(INode root)
    {
        StopSignal.PollCurrent();
        if (!root.Facts.IsSmall)
        {
            return VariablesOfLarge(root);
        }

        var infos = new List<VariableInfo>();
        AddFromSmall(root, infos);
        for (var i = 0; i < infos.Count; i++)
        {
            AddFromSmall(infos[i].Presence ?? BoolVar.True, infos);
        }

        return infos;
    }

    static List<VariableInfo> VariablesOfLarge(INode root)
    {
        var (infos, seen) = (new List<VariableInfo>(), new HashSet<int>());
        if (!TryAddFromFlat(root.Children))
        {
            PostOrder(root, _ => true).ForEach(Add);
        }

        for (var (i, count) = (0, infos.Count); i < count; i++)
        {
            Add(infos[i].Presence);
        }

        return infos;

        void Add(INode? node)
        {
            if (node is IntVar { Info: { } info } variable && seen.Add(variable.Index))
            {
                infos.Add(info);
            }
        }

        // Most large nodes have only variables below them, and need no walk.
        bool TryAddFromFlat(Few<INode> children)
        {
            var next = 0;
            for (; next < children.Count && children[next] is IntVar variable; next++)
            {
                StopSignal.PollCurrent();
                Add(variable);
            }

            return next == children.Count;
        }
    }

    static void AddFromSmall(INode node, List<VariableInfo> infos)
    {
        if (node is IntVar { Info: { } info } && !infos.Contains(info))
        {
            infos.Add(info);
        }

        for (var (children, i) = (node.Children, 0); i < children.Count; i++)
        {
            AddFromSmall(children[i], infos);
        }
    }
}
