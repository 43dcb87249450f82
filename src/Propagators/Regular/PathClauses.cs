using CpEngine.Extending;
using Edge = CpEngine.Propagators.LayeredGraph.Edge;
using Way = (CpEngine.Propagators.LayeredGraph.Edge Edge, CpEngine.Extending.Literal IsTaken);

namespace CpEngine.Propagators;

/// <summary>The literals that a path visits each node, and by layer that it takes each edge.</summary>
internal sealed record PathLiterals(Literal[] IsVisited, Literal[][] IsTaken);

/// <summary>
/// The paths of a layered graph as clauses, on which unit propagation leaves no value without a path (Quimper and
/// Walsh, 2007). The Booleans of the nodes give the search something short to learn about.
/// </summary>
internal static class PathClauses
{
    /// <summary>A layer gets a clause for each node and value if at least one in this many is a transition.</summary>
    const int MaxSparsity = 4;

    /// <summary>Requires the variables to spell a path.</summary>
    public static PathLiterals Require(Setup setup, LayeredGraph graph)
    {
        var (isVisited, isTaken) = (new Literal[graph.NodeCount], new Literal[graph.Layers.Length][]);
        foreach (var (layer, edges) in graph.Layers.Index())
        {
            setup.ThrowIfStopping();
            isTaken[layer] = NewLiterals(setup, edges, isVisited);
            Way[] ways = [.. edges.Zip(isTaken[layer])];
            var (exits, variable) = (ways.ToLookup(way => way.Edge.From), graph.Variables[layer]);
            foreach (var side in ways.GroupBy(way => way.Edge.To).Concat(exits))
            {
                Join(setup, isVisited[side.Key], [.. side.Select(way => way.IsTaken)]);
            }

            long[] alphabet = [.. edges.SelectMany(edge => edge.Values).Distinct()];
            Label(setup, variable, alphabet, ways);
            if ((long)alphabet.Length * exits.Count <= MaxSparsity * edges.Sum(edge => (long)edge.Values.Length))
            {
                exits.ToList().ForEach(node => Advance(setup, variable, alphabet, isVisited[node.Key], node));
            }
        }

        return new(isVisited, isTaken);
    }

    /// <summary>
    /// Requires the variables to spell no path: whatever they lead to is reached, and the sink is not.
    /// </summary>
    public static void Forbid(Setup setup, LayeredGraph graph)
    {
        if (graph.IsEmpty)
        {
            return;
        }

        Literal[] isReached = [.. Enumerable.Range(0, graph.NodeCount).Select(_ => setup.NewBoolean())];
        setup.AddClause(isReached[graph.Root]);
        setup.AddClause(!isReached[LayeredGraph.Sink]);
        foreach (var (variable, edges) in graph.Variables.Zip(graph.Layers))
        {
            foreach (var (from, to, _, values) in edges)
            {
                foreach (var value in values)
                {
                    setup.AddClause(!isReached[from], !setup.EqualityLiteral(variable, value), isReached[to]);
                }
            }
        }
    }

    /// <summary>Gives literals to the nodes that a layer leads to, and returns those of its edges.</summary>
    /// <remarks>An edge that is the only way out of a node, or into one, shares that node's literal.</remarks>
    static Literal[] NewLiterals(Setup setup, Edge[] edges, Literal[] isVisited)
    {
        var (exits, entries) = (edges.ToLookup(edge => edge.From), edges.ToLookup(edge => edge.To));
        foreach (var node in entries)
        {
            isVisited[node.Key] = entries.Count == 1 ? Literal.True
                : IsOnly(node) && IsOnly(exits[node.First().From]) ? isVisited[node.First().From]
                : setup.NewBoolean();
        }

        return Array.ConvertAll(edges, edge => IsOnly(exits[edge.From]) ? isVisited[edge.From]
            : IsOnly(entries[edge.To]) ? isVisited[edge.To]
            : setup.NewBoolean());

        static bool IsOnly(IEnumerable<Edge> side) => side.Count() == 1;
    }

    /// <summary>A node is visited exactly when one of the edges on one side of it is taken.</summary>
    static void Join(Setup setup, Literal node, Literal[] edges)
    {
        setup.AddClause([!node, .. edges]);
        foreach (var edge in edges)
        {
            setup.AddClause(!edge, node);
        }
    }

    /// <summary>A value needs an edge that reads it, and an edge one of its values.</summary>
    static void Label(Setup setup, IntView variable, long[] alphabet, Way[] ways)
    {
        Supports.Require(setup, variable, ByValue(ways));
        foreach (var (edge, isTaken) in ways)
        {
            if (edge.Values.Length == alphabet.Length - 1)
            {
                setup.AddClause(!isTaken, !setup.EqualityLiteral(variable, alphabet.Except(edge.Values).First()));
            }
            else if (edge.Values.Length < alphabet.Length)
            {
                setup.AddClause([!isTaken, .. edge.Values.Select(value => setup.EqualityLiteral(variable, value))]);
            }
        }
    }

    /// <summary>
    /// A node and a value lead along an edge that reads it. That follows from the rest, but it lets a node that is
    /// known remove values, and gives shorter reasons.
    /// </summary>
    static void Advance(Setup setup, IntView variable, long[] alphabet, Literal node, IEnumerable<Way> exits)
    {
        var reading = ByValue(exits).ToLookup(way => way.Value, way => way.IsTaken);
        foreach (var value in alphabet)
        {
            setup.AddClause([!node, !setup.EqualityLiteral(variable, value), .. reading[value]]);
        }
    }

    static IEnumerable<(long Value, Literal IsTaken)> ByValue(IEnumerable<Way> ways) =>
        ways.SelectMany(way => way.Edge.Values, (way, value) => (value, way.IsTaken));
}
