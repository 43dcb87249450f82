using CpEngine.Propagators;

namespace CpEngine.Tests.Propagators;

public class GraphTests
{
    [Fact]
    public void Nodes_share_a_component_exactly_when_they_reach_each_other()
    {
        var (random, components) = (new Random(1), new StrongComponents(8));
        for (var round = 0; round < 500; round++)
        {
            var graph = RandomGraph(random, out var size);
            components.Find(graph);

            var reach = Enumerable.Range(0, size).Select(node => Reach(graph, node)).ToArray();
            foreach (var (a, b) in Enumerable.Range(0, size).SelectMany(a => reach[a].Select(b => (a, b))))
            {
                Assert.Equal(reach[b].Contains(a) ? 0 : 1, components[a].CompareTo(components[b]));
            }

            Assert.Equal(reach.DistinctBy(nodes => string.Join(',', nodes.Order())).Count(), components.Count);
        }
    }

    [Fact]
    public void A_long_cycle_does_not_overflow_the_stack()
    {
        const int Size = 500_000;
        var (graph, components) = (new Digraph(Size), new StrongComponents(Size));
        for (var node = 0; node < Size; node++)
        {
            graph.AddNode();
            graph.AddArc((node + 1) % Size);
        }

        components.Find(graph);

        Assert.Equal(1, components.Count);
    }

    [Fact]
    public void A_matching_is_complete_or_shows_nodes_that_lack_values()
    {
        var (random, matching) = (new Random(2), new Matching(8));
        for (var round = 0; round < 500; round++)
        {
            var graph = RandomGraph(random, out var size);
            matching.Clear(size);

            if (Enumerable.Range(0, size).All(node => matching.TryMatch(graph, node)))
            {
                Assert.All(Enumerable.Range(0, size), node => Assert.Contains(matching.ValueOf(node), graph.Successors(node).ToArray()));
                Assert.Distinct(Enumerable.Range(0, size).Select(matching.ValueOf));
            }
            else
            {
                var values = matching.Reached.ToArray().SelectMany(node => graph.Successors(node).ToArray()).Distinct();
                Assert.Equal(matching.Reached.Length - 1, values.Count());
            }
        }
    }

    static Digraph RandomGraph(Random random, out int size)
    {
        size = random.Next(1, 9);
        var graph = new Digraph(size);
        for (var node = 0; node < size; node++)
        {
            graph.AddNode();
            for (var arcs = random.Next(1, 4); arcs > 0; arcs--)
            {
                graph.AddArc(random.Next(size));
            }
        }

        return graph;
    }

    static HashSet<int> Reach(Digraph graph, int start)
    {
        HashSet<int> reached = [start];
        for (var step = 0; step < graph.NodeCount; step++)
        {
            reached.UnionWith([.. reached.SelectMany(node => graph.Successors(node).ToArray())]);
        }

        return reached;
    }
}
