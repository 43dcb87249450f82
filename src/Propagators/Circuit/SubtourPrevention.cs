using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A path of chosen arcs may not close before it holds every node (Caseau and Laburthe, 1997). The reason is the path's arcs.
/// A cycle that closes all at once is left to <see cref="StrongConnection"/>.
/// </summary>
internal sealed class SubtourPrevention(ValueLiterals[] arcs) : Propagator
{
    const int None = -1;

    readonly int[] next = new int[arcs.Length];
    readonly bool[] isEntered = new bool[arcs.Length];

    public override string Name => "Circuit paths";

    public override void Attach(Watcher watcher) => Array.ForEach(arcs, leaving => watcher.Watch(leaving.Variable, Change.Fixed));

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

        return context.Reason.Count == arcs.Length - 1 || context.Infer(!arcs[last][first], context.Reason);
    }
}
