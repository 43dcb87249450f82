namespace CpEngine.Propagators;

/// <summary>A directed graph in two flat arrays, rebuilt node by node without allocating once it has grown.</summary>
internal sealed class Digraph(int maxNodes)
{
    readonly int[] firstArc = new int[maxNodes + 1];
    int[] heads = new int[Math.Max(maxNodes, 1)];

    public int NodeCount { get; private set; }

    public void Clear() => NodeCount = 0;

    /// <summary>Adds the next node, to which the arcs added from now on belong.</summary>
    public void AddNode()
    {
        NodeCount++;
        firstArc[NodeCount] = firstArc[NodeCount - 1];
    }

    public void AddArc(int head)
    {
        if (firstArc[NodeCount] == heads.Length)
        {
            Array.Resize(ref heads, 2 * heads.Length);
        }

        heads[firstArc[NodeCount]++] = head;
    }

    public ReadOnlySpan<int> Successors(int node) => heads.AsSpan(firstArc[node]..firstArc[node + 1]);
}
