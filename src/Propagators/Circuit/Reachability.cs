using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Leaves out the nodes of a subcircuit that a visited node cannot reach, or be reached from. The reason is that node,
/// and the arcs out of what it reaches, all false (Francis and Stuckey, 2014).
/// </summary>
internal sealed class Reachability(ValueLiterals[] arcs) : Propagator
{
    readonly bool[] isReached = new bool[arcs.Length];
    readonly Stack<int> pending = new();

    public override Priority Priority => Priority.Lowest;

    public override string Name => "Subcircuit connection";

    public override void Attach(Watcher watcher) =>
        Array.ForEach(arcs, leaving => watcher.Watch(leaving.Variable, Change.Domain));

    public override bool Propagate(PropagationContext context)
    {
        var root = 0;
        while (root < arcs.Length && !context.IsFalse(arcs[root][root]))
        {
            root++;
        }

        for (var direction = 0; root < arcs.Length && direction < 2; direction++)
        {
            context.AddWork((long)arcs.Length * arcs.Length / 4);
            Reach(root, isBackward: direction == 1, context.IsFalse);
            for (var node = 0; node < arcs.Length; node++)
            {
                if (!isReached[node] && !context.InferLazily(arcs[node][node], (2 * root) + direction))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var (root, isBackward) = (note / 2, note % 2 == 1);
        Reach(root, isBackward, context.IsFalse);
        context.Add(!arcs[root][root]);
        for (var from = 0; from < arcs.Length; from++)
        {
            for (var to = 0; isReached[from] && to < arcs.Length; to++)
            {
                if (!isReached[to])
                {
                    context.Add(!Arc(from, to, isBackward));
                }
            }
        }
    }

    Literal Arc(int from, int to, bool isBackward) => isBackward ? arcs[to][from] : arcs[from][to];

    void Reach(int root, bool isBackward, Func<Literal, bool> isFalse)
    {
        Array.Clear(isReached);
        isReached[root] = true;
        pending.Push(root);
        while (pending.TryPop(out var from))
        {
            for (var to = 0; to < arcs.Length; to++)
            {
                if (!isReached[to] && !isFalse(Arc(from, to, isBackward)))
                {
                    isReached[to] = true;
                    pending.Push(to);
                }
            }
        }
    }
}
