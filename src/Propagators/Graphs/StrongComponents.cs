namespace CpEngine.Propagators;

/// <summary>Tarjan's strongly connected components (1972), with the path on an array, so that any depth is safe.</summary>
internal sealed class StrongComponents(int maxNodes)
{
    const int None = -1;

    readonly int[] component = new int[maxNodes];
    readonly int[] visitOrder = new int[maxNodes];
    readonly int[] lowLink = new int[maxNodes];
    readonly int[] nextArc = new int[maxNodes];
    readonly int[] path = new int[maxNodes];
    readonly int[] unassigned = new int[maxNodes];

    public int Count { get; private set; }

    /// <summary>A node's component. No arc leads to a higher one, so nothing leaves component 0.</summary>
    public int this[int node] => component[node];

    public void Find(Digraph graph)
    {
        Array.Fill(visitOrder, None, 0, graph.NodeCount);
        var (visited, waiting, depth) = (0, 0, 0);
        Count = 0;
        for (var root = 0; root < graph.NodeCount; root++)
        {
            if (visitOrder[root] == None)
            {
                Enter(root);
            }

            while (depth > 0)
            {
                var node = path[depth - 1];
                var successors = graph.Successors(node);
                if (nextArc[node] == successors.Length)
                {
                    Leave(node);
                    continue;
                }

                var head = successors[nextArc[node]++];
                if (visitOrder[head] == None)
                {
                    Enter(head);
                }
                else if (component[head] == None)
                {
                    lowLink[node] = Math.Min(lowLink[node], visitOrder[head]);
                }
            }
        }

        void Enter(int node)
        {
            visitOrder[node] = lowLink[node] = visited++;
            (component[node], nextArc[node]) = (None, 0);
            path[depth++] = unassigned[waiting++] = node;
        }

        void Leave(int node)
        {
            depth--;
            if (lowLink[node] < visitOrder[node])
            {
                lowLink[path[depth - 1]] = Math.Min(lowLink[path[depth - 1]], lowLink[node]);
                return;
            }

            while (component[node] == None)
            {
                component[unassigned[--waiting]] = Count;
            }

            Count++;
        }
    }
}
