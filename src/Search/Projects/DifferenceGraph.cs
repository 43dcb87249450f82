namespace CpEngine.Projects;

/// <summary>The rules "x + lag ≤ y" that a model states outright, between its variables and maxima.</summary>
internal sealed class DifferenceGraph
{
    /// <summary>A search for longest paths ends after so many visits for each node. What it has found by then still holds.</summary>
    const int VisitsPerNode = 16;

    readonly Dictionary<Expr, int> nodes = [];
    readonly List<List<(int Target, long Lag)>> edges = [];
    readonly Queue<FunctionExpr> maxima = [];

    public DifferenceGraph(ModelSnapshot model)
    {
        foreach (var added in model.Constraints)
        {
            if (added.Constraint is Comparison { Left.IsOptional: false, Right.IsOptional: false } comparison
                && comparison.Relation != Relation.Different
                && comparison.Normalize() is ({ Terms: [var one, var other] } form, var slack)
                && one.Weight is 1 or -1 && other.Weight == -one.Weight)
            {
                var (earlier, later) = one.Weight == 1 ? (NodeOf(one.Atom), NodeOf(other.Atom)) : (NodeOf(other.Atom), NodeOf(one.Atom));
                edges[earlier].Add((later, form.Constant + slack));
                if (comparison.Relation == Relation.Equal)
                {
                    edges[later].Add((earlier, -form.Constant));
                }
            }
        }
    }

    /// <summary>The node that an expression follows at a fixed distance; null if it is not of that form.</summary>
    public (int Node, long Offset)? Locate(Expr expression) =>
        LinearForm.Of(expression) is { Terms: [(var atom, 1)] } form ? (NodeOf(atom), form.Constant) : null;

    /// <summary>For each node, by how much it is known to exceed <paramref name="source"/>; null if nothing is known.</summary>
    public long?[] LagsFrom(int source)
    {
        OpenMaxima();
        var (lags, isQueued, pending) = (new long?[edges.Count], new bool[edges.Count], new Queue<int>([source]));
        lags[source] = 0;
        for (var visits = VisitsPerNode * edges.Count; visits > 0 && pending.TryDequeue(out var node); visits--)
        {
            isQueued[node] = false;
            foreach (var (target, lag) in edges[node])
            {
                var reached = lags[node].GetValueOrDefault() + lag;
                if (Math.Abs(reached) <= Limits.MaxValue && !(lags[target] >= reached))
                {
                    lags[target] = reached;
                    if (!isQueued[target])
                    {
                        isQueued[target] = true;
                        pending.Enqueue(target);
                    }
                }
            }
        }

        return lags;
    }

    void OpenMaxima()
    {
        while (maxima.TryDequeue(out var maximum))
        {
            foreach (var operand in maximum.Operands)
            {
                if (Locate(operand) is var (node, offset))
                {
                    edges[node].Add((nodes[maximum], offset));
                }
            }
        }
    }

    int NodeOf(Expr atom)
    {
        if (nodes.TryAdd(atom, edges.Count))
        {
            edges.Add([]);
            if (atom is FunctionExpr { Function: Function.Max } maximum)
            {
                maxima.Enqueue(maximum);
            }
        }

        return nodes[atom];
    }
}
