using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A total is at least the cost of the cheapest path that is left, and an edge goes if every path through it costs more
/// than the total may (Demassey, Pesant and Rousseau, 2006).
/// </summary>
/// <remarks>
/// A reason names only those lost edges that would open too cheap a path (Gange, Stuckey and Van Hentenryck, 2013).
/// </remarks>
internal sealed class CheapestPath : Propagator
{
    /// <summary>Beyond any cost, and small enough to be added to itself.</summary>
    const long Unreachable = 3L << 60;

    const int NoEdge = -1;

    /// <summary>In order of their layers.</summary>
    readonly (int Layer, int From, int To, long Cost, Literal IsTaken)[] edges;
    readonly IntView total;
    readonly long[] fromRoot, toSink;
    readonly bool[] isLeft;

    /// <param name="graph">The paths.</param>
    /// <param name="isTaken">By layer and edge, its literal.</param>
    /// <param name="total">What is at least the cost of the path.</param>
    /// <param name="sign">−1 to negate the costs, which bounds them from above.</param>
    public CheapestPath(LayeredGraph graph, Literal[][] isTaken, IntView total, int sign)
    {
        edges =
        [
            .. graph.Layers.SelectMany((ways, layer) =>
                ways.Select((edge, i) => (layer, edge.From, edge.To, sign * edge.Cost, isTaken[layer][i]))),
        ];
        (this.total, isLeft) = (total, new bool[edges.Length]);
        (fromRoot, toSink) = (new long[graph.NodeCount], new long[graph.NodeCount]);
    }

    public override Priority Priority => Priority.Low;

    public override string Name => "Cheapest path";

    public override void Attach(Watcher watcher)
    {
        watcher.Watch(total, Change.Max);
        foreach (var isTaken in edges.Select(edge => edge.IsTaken).Distinct())
        {
            watcher.WatchLiteral(!isTaken);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        context.AddWork(edges.Length);
        for (var i = 0; i < edges.Length; i++)
        {
            isLeft[i] = !context.IsFalse(edges[i].IsTaken);
        }

        MeasureToSink();
        if (!context.InferLazily(total.AtLeast(Math.Min(toSink[^1], context.Max(total) + 1)), NoEdge))
        {
            return false;
        }

        for (var i = 0; i < edges.Length; i++)
        {
            if (isLeft[i] && CostThrough(i) <= context.Max(total))
            {
                Extend(i);
            }
            else if (!context.InferLazily(!edges[i].IsTaken, i))
            {
                return false;
            }
        }

        return true;
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var least = note == NoEdge ? context.BoundOf(total) : context.Max(total) + 1;
        context.Add(note == NoEdge ? Literal.True : total.AtMost(least - 1));
        for (var i = 0; i < edges.Length; i++)
        {
            isLeft[i] = i == note || !(IsBeside(i) || context.IsFalse(edges[i].IsTaken));
        }

        MeasureToSink();
        for (var i = 0; i < edges.Length; i++)
        {
            if (IsBeside(i))
            {
                continue;
            }

            if (CostThrough(i) < least)
            {
                context.Add(!edges[i].IsTaken);
            }
            else
            {
                Extend(i);
            }
        }

        // No path through the edge in question takes another of its layer.
        bool IsBeside(int i) => note != NoEdge && i != note && edges[i].Layer == edges[note].Layer;
    }

    /// <summary>Finds the distances to the sink over the edges left, and clears those from the root.</summary>
    void MeasureToSink()
    {
        Array.Fill(fromRoot, Unreachable);
        Array.Fill(toSink, Unreachable);
        (fromRoot[^1], toSink[LayeredGraph.Sink]) = (0, 0);
        for (var i = edges.Length - 1; i >= 0; i--)
        {
            var (_, from, to, cost, _) = edges[i];
            if (isLeft[i] && toSink[to] < Unreachable)
            {
                toSink[from] = Math.Min(toSink[from], cost + toSink[to]);
            }
        }
    }

    long CostThrough(int i) => fromRoot[edges[i].From] + edges[i].Cost + toSink[edges[i].To];

    void Extend(int i)
    {
        var (_, from, to, cost, _) = edges[i];
        fromRoot[to] = fromRoot[from] < Unreachable ? Math.Min(fromRoot[to], fromRoot[from] + cost) : fromRoot[to];
    }
}
