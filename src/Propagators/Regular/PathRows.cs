using CpEngine.Extending;
using CpEngine.Relaxing;
using Way = (CpEngine.Propagators.LayeredGraph.Edge Edge, CpEngine.Extending.Literal IsTaken);

namespace CpEngine.Propagators;

/// <summary>
/// The path through each layered graph of a model as one unit of flow (Côté, Gendron and Rousseau, 2007).
/// With counts of the values, these rows can refute a roster that no search would.
/// </summary>
internal sealed class PathRows : IRowSource
{
    /// <summary>Each node is a row that never leaves the simplex. With more in all, the clauses have to do.</summary>
    const int MaxNodes = 6_000;

    readonly List<Path> paths = [];

    /// <summary>Lists a graph, if the state is to have a relaxation.</summary>
    /// <param name="setup">The set-up, under the condition on which the path is required.</param>
    /// <param name="graph">The graph.</param>
    /// <param name="literals">What <see cref="PathClauses.Require"/> has made for it.</param>
    /// <param name="cost">The total of the edges' costs, if there is one.</param>
    public static void Offer(Setup setup, LayeredGraph graph, PathLiterals literals, IntView? cost)
    {
        // The clauses let a sequence with several runs take the edges of all.
        if (setup.RowSources is not { } sources || !Array.TrueForAll(graph.Layers, IsDeterministic))
        {
            return;
        }

        if (setup.Shared.TryAdd(typeof(PathRows), new PathRows()))
        {
            sources.Add((PathRows)setup.Shared[typeof(PathRows)]);
        }

        ((PathRows)setup.Shared[typeof(PathRows)]).paths.Add(new(setup.Condition, graph, literals, cost));
    }

    public void AddRows(RowWriter rows)
    {
        var required = paths.FindAll(path => rows.IsTrue(path.Condition));
        if (required.Sum(path => path.Literals.IsVisited.Count(node => !rows.IsFalse(node))) <= MaxNodes)
        {
            required.ForEach(path => Add(rows, path));
        }
    }

    static bool IsDeterministic(LayeredGraph.Edge[] layer)
    {
        var read = new HashSet<(int, long)>();
        return Array.TrueForAll(layer, edge => Array.TrueForAll(edge.Values, value => read.Add((edge.From, value))));
    }

    static void Add(RowWriter rows, Path path)
    {
        var (_, graph, (isVisited, isTaken), cost) = path;
        var layers = graph.Layers.Select((edges, layer) =>
            edges.Zip(isTaken[layer]).Where(way => !rows.IsFalse(way.Second)).ToList<Way>()).ToList();
        graph.Variables.Zip(layers).ToList().ForEach(layer => AddLabels(rows, layer.First, layer.Second));

        List<Way> ways = [.. layers.SelectMany(layer => layer)];
        var (exits, entries) = (ways.ToLookup(way => way.Edge.From), ways.ToLookup(way => way.Edge.To));
        for (var node = graph.Root; node > LayeredGraph.Sink; node--)
        {
            Add(rows, exits[node], 1);
            Add(rows, entries[node], -1);
            rows.Equal(node == graph.Root ? 1 : 0);
        }

        if (cost is { } total)
        {
            ways.ForEach(way => rows.Add(way.IsTaken, way.Edge.Cost));
            rows.Add(total, -1).Equal(0);
        }

        rows.Covered.UnionWith(isVisited.Concat(ways.Select(way => way.IsTaken)).Select(literal => literal.Variable));
    }

    /// <summary>A value is the sum of the edges that read it, or else bounded by those, and the edges by it.</summary>
    static void AddLabels(RowWriter rows, IntView variable, List<Way> ways)
    {
        foreach (var reading in ways.SelectMany(way => way.Edge.Values, (way, value) => (way, value))
            .GroupBy(pair => pair.value, pair => pair.way))
        {
            var isOnlyValue = reading.All(way => way.Edge.Values.Length == 1);
            if (rows.Equality(variable, reading.Key) is { } equality
                && !(isOnlyValue && rows.Columns.TryDefine(equality, [.. reading.Select(way => way.IsTaken)])))
            {
                Add(rows, reading, 1);
                rows.Add(equality, -1).AtLeast(0, isLazy: !isOnlyValue);
            }
        }

        var sameValues = EqualityComparer<long[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), all => (int)all[0]);
        foreach (var alike in ways.GroupBy(way => way.Edge.Values, sameValues))
        {
            var equalities = Array.ConvertAll(alike.Key, value => rows.Equality(variable, value));
            if (Array.TrueForAll(equalities, equality => equality is not null))
            {
                Add(rows, alike, 1);
                Array.ForEach(equalities, equality => rows.Add(equality!.Value, -1));
                rows.AtMost(0, isLazy: true);
            }
        }
    }

    static void Add(RowWriter rows, IEnumerable<Way> ways, long weight)
    {
        foreach (var way in ways)
        {
            rows.Add(way.IsTaken, weight);
        }
    }

    sealed record Path(Literal Condition, LayeredGraph Graph, PathLiterals Literals, IntView? Cost);
}
