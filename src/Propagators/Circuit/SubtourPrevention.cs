using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A path of chosen arcs may not close before it holds every node (Caseau and Laburthe, 1997). The reason is the path's arcs.
/// A cycle that closes all at once is left to <see cref="StrongConnection"/>.
/// </summary>
/// <remarks>With optional nodes, it may not close while a node outside it is surely visited.</remarks>
internal sealed class SubtourPrevention(ValueLiterals[] arcs, bool areOptional = false) : Propagator
{
    const int None = -1;

    readonly int[] next = new int[arcs.Length];
    readonly bool[] isEntered = new bool[arcs.Length];
    readonly bool[] isOnPath = new bool[arcs.Length];

    public override string Name => "Circuit paths";

    public override void Attach(Watcher watcher)
    {
        foreach (var (node, leaving) in arcs.Index())
        {
            watcher.Watch(leaving.Variable, Change.Fixed);
            watcher.WatchLiteral(areOptional ? !leaving[node] : Literal.True);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        context.AddWork(arcs.Length);
        Array.Clear(isEntered);
        for (var node = 0; node < arcs.Length; node++)
        {
            // A second arc into a node is ignored, so that paths stay simple. The all-different refuses it.
            var head = context.Min(arcs[node].Variable);
            next[node] = context.IsTrue(arcs[node][head]) && !isEntered[head] ? (int)head : None;
            if (next[node] != None)
            {
                isEntered[head] = true;
            }
        }

        for (var first = 0; first < arcs.Length; first++)
        {
            if (!isEntered[first] && !KeepOpen(context, first))
            {
                return false;
            }
        }

        return true;
    }

    bool KeepOpen(PropagationContext context, int first)
    {
        var last = first;
        context.Reason.Clear();
        for (; next[last] != None; last = next[last])
        {
            context.Reason.Add(arcs[last][next[last]]);
        }

        var mayClose = areOptional
            ? last == first || !CiteOutsider(context, first)
            : context.Reason.Count == arcs.Length - 1;
        return mayClose || context.Infer(!arcs[last][first], context.Reason);
    }

    /// <summary>Adds to the reason that a node outside the path is visited, if there is one.</summary>
    bool CiteOutsider(PropagationContext context, int first)
    {
        Array.Clear(isOnPath);
        for (var node = first; node != None; node = next[node])
        {
            isOnPath[node] = true;
        }

        for (var node = 0; node < arcs.Length; node++)
        {
            if (!isOnPath[node] && context.IsFalse(arcs[node][node]))
            {
                context.Reason.Add(!arcs[node][node]);
                return true;
            }
        }

        return false;
    }
}
