using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// An automaton unrolled over the domains of a sequence (Pesant, 2004), with a path for each run that it accepts.
/// </summary>
/// <remarks>
/// Every node lies on a path, and states with the same future share a node. Nodes are numbered from the end, so each
/// edge leads to a lower number: the sink is 0, and the root is the last.
/// </remarks>
internal sealed class LayeredGraph
{
    public const int Sink = 0;

    public LayeredGraph(Setup setup, IntView[] variables, Automaton automaton, bool hasCosts)
    {
        (Variables, Layers, NodeCount) = (variables, new Edge[variables.Length][], 1);
        var reached = Reached(setup, variables, automaton);
        var nodeOf = reached[^1].Where(automaton.Accepting.Contains).ToDictionary(state => state, _ => Sink);
        var arcs = new List<Arc>();
        for (var layer = variables.Length - 1; layer >= 0; layer--)
        {
            var (next, edges, byFuture) = (nodeOf, new List<Edge>(), new Dictionary<Arc[], int>(new FutureComparer()));
            nodeOf = [];
            foreach (var state in reached[layer])
            {
                setup.State.Stop.Poll();
                arcs.Clear();
                foreach (var (_, value, to, cost) in automaton.Leaving(state))
                {
                    if (next.TryGetValue(to, out var node) && setup.Contains(variables[layer], value))
                    {
                        arcs.Add(new(node, hasCosts ? cost : 0, value));
                    }
                }

                if (arcs.Count > 0)
                {
                    arcs.Sort();
                    nodeOf[state] = NodeFor([.. arcs], byFuture, edges);
                }
            }

            Layers[layer] = [.. edges];
        }

        IsEmpty = nodeOf.Count == 0;
    }

    public IntView[] Variables { get; }

    /// <summary>For each variable the edges that read it, in order of the nodes that they leave.</summary>
    public Edge[][] Layers { get; }

    public int NodeCount { get; private set; }

    public int Root => NodeCount - 1;

    /// <summary>Whether no sequence is accepted.</summary>
    public bool IsEmpty { get; }

    /// <summary>The states that the automaton can be in before each variable, and after the last.</summary>
    static List<int[]> Reached(Setup setup, IntView[] variables, Automaton automaton)
    {
        var (reached, next) = (new List<int[]> { new[] { automaton.Start } }, new HashSet<int>());
        foreach (var variable in variables)
        {
            next.Clear();
            foreach (var (_, value, to, _) in reached[^1].SelectMany(automaton.Leaving))
            {
                setup.State.Stop.Poll();
                if (!next.Contains(to) && setup.Contains(variable, value))
                {
                    next.Add(to);
                }
            }

            reached.Add([.. next]);
        }

        return reached;
    }

    int NodeFor(Arc[] future, Dictionary<Arc[], int> known, List<Edge> edges)
    {
        if (!known.TryGetValue(future, out var node))
        {
            known[future] = node = NodeCount++;
            edges.AddRange(future.GroupBy(arc => (arc.To, arc.Cost), arc => arc.Value)
                .Select(same => new Edge(node, same.Key.To, same.Key.Cost, [.. same.Distinct()])));
        }

        return node;
    }

    /// <summary>All of the transitions between two nodes that have one cost. The values ascend.</summary>
    public readonly record struct Edge(int From, int To, long Cost, long[] Values);

    readonly record struct Arc(int To, long Cost, long Value) : IComparable<Arc>
    {
        public int CompareTo(Arc other) => (To, Cost, Value).CompareTo((other.To, other.Cost, other.Value));
    }

    sealed class FutureComparer : IEqualityComparer<Arc[]>
    {
        public bool Equals(Arc[]? x, Arc[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(Arc[] future) => future.Aggregate(0, HashCode.Combine);
    }
}
