using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>A round trip leaves every set of nodes that holds some of those it visits, but not all.</summary>
/// <remarks>The sets are minimum cuts between the most visited node and each other, by augmenting paths.</remarks>
/// <param name="arcs">By tail and head. A node that is left out follows itself.</param>
/// <param name="rows">Takes the cuts.</param>
/// <param name="trail">Takes the work.</param>
internal sealed class SubtourCuts(Literal[][] arcs, RowWriter rows, Trail trail) : ISeparator
{
    const double Tolerance = 0.01, Empty = 1e-6;

    /// <summary>The arcs with some flow, each followed by its reverse.</summary>
    readonly Vec<(int Head, double Capacity, double Left)> edges = new();
    readonly List<int>[] leaving = Array.ConvertAll(arcs, _ => new List<int>());
    readonly double[] visits = new double[arcs.Length];

    // The nodes that the last search has reached, and the edge by which it did.
    readonly List<int> reached = [];
    readonly int[] entries = new int[arcs.Length];

    public void Separate(LinearProgram program, List<Row> cuts)
    {
        Load(program);
        var (root, isCovered) = (Array.IndexOf(visits, visits.Max()), new bool[arcs.Length]);
        for (var node = 0; node < arcs.Length; node++)
        {
            if (node != root && !isCovered[node] && !CanSend(node, root, visits[node] + visits[root] - 1 - Tolerance))
            {
                reached.ForEach(member => isCovered[member] = true);
                if (2 * reached.Count <= arcs.Length)
                {
                    Write(reached, inside: node, outside: root);
                }
                else
                {
                    Write([.. Enumerable.Range(0, arcs.Length).Except(reached)], inside: root, outside: node);
                }
            }
        }
    }

    void Load(LinearProgram program)
    {
        edges.Clear();
        Array.ForEach(leaving, list => list.Clear());
        for (var tail = 0; tail < arcs.Length; tail++)
        {
            visits[tail] = 1 - (program.ValueOf(arcs[tail][tail]) ?? 1);
            for (var head = 0; head < arcs.Length; head++)
            {
                if (head != tail && !trail.IsFalse(arcs[tail][head])
                    && program.ValueOf(arcs[tail][head]) is > Empty and var flow)
                {
                    leaving[tail].Add(edges.Count);
                    edges.Add((head, flow, 0));
                    leaving[head].Add(edges.Count);
                    edges.Add((tail, 0, 0));
                }
            }

            trail.Work += arcs.Length;
        }
    }

    /// <summary>If an amount cannot flow, the nodes <see cref="reached"/> are the source's side of a cut.</summary>
    bool CanSend(int source, int sink, double amount)
    {
        foreach (ref var edge in edges.Span)
        {
            edge.Left = edge.Capacity;
        }

        while (amount > 0 && FindPath(source, sink))
        {
            var flow = amount;
            for (var node = sink; node != source; node = edges[entries[node] ^ 1].Head)
            {
                flow = Math.Min(flow, edges[entries[node]].Left);
            }

            for (var node = sink; node != source; node = edges[entries[node] ^ 1].Head)
            {
                edges[entries[node]].Left -= flow;
                edges[entries[node] ^ 1].Left += flow;
            }

            amount -= flow;
        }

        return amount <= 0;
    }

    bool FindPath(int source, int sink)
    {
        Array.Fill(entries, -1);
        reached.Clear();
        reached.Add(source);
        for (var next = 0; next < reached.Count && entries[sink] < 0; next++)
        {
            foreach (var edge in leaving[reached[next]])
            {
                if (edges[edge] is { Left: > Empty, Head: var head } && head != source && entries[head] < 0)
                {
                    entries[head] = edge;
                    reached.Add(head);
                }
            }
        }

        trail.Work += edges.Count / 2;
        return entries[sink] >= 0;
    }

    /// <summary>
    /// If one node inside and one outside are visited, not all nodes of the set are followed within it.
    /// </summary>
    void Write(List<int> set, int inside, int outside)
    {
        set.ForEach(tail => set.ForEach(head => rows.Add(arcs[tail][head], tail == inside && head == inside ? 0 : 1)));
        rows.Add(arcs[outside][outside], -1).AtMost(set.Count - 1);
    }
}
