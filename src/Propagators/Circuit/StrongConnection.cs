using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Fails when some nodes cannot be left. The reason is the arcs out of them, all false (Francis and Stuckey, 2014).</summary>
internal sealed class StrongConnection(ValueLiterals[] arcs) : Propagator
{
    readonly Digraph graph = new(arcs.Length);
    readonly StrongComponents components = new(arcs.Length);

    public override Priority Priority => Priority.Lowest;

    public override string Name => "Circuit connection";

    public override void Attach(Watcher watcher) => Array.ForEach(arcs, leaving => watcher.Watch(leaving.Variable, Change.Domain));

    public override bool Propagate(PropagationContext context)
    {
        graph.Clear();
        foreach (var leaving in arcs)
        {
            graph.AddNode();
            context.AddWork(leaving.Values.Length / 2);
            for (var k = 0; k < leaving.Values.Length; k++)
            {
                if (!context.IsFalse(leaving.Literals[k]))
                {
                    graph.AddArc((int)leaving.Values[k]);
                }
            }
        }

        components.Find(graph);
        return components.Count == 1 || context.Fail(ArcsOutOfClosedComponent(context.Reason));
    }

    ReasonBuffer ArcsOutOfClosedComponent(ReasonBuffer reason)
    {
        for (var node = 0; node < arcs.Length; node++)
        {
            for (var k = 0; components[node] == 0 && k < arcs[node].Values.Length; k++)
            {
                if (components[(int)arcs[node].Values[k]] != 0)
                {
                    reason.Add(!arcs[node].Literals[k]);
                }
            }
        }

        return reason;
    }
}
