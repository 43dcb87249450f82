namespace CpEngine.Propagators;

/// <summary>A matching from a graph's nodes to the values its arcs point at, grown by breadth-first augmenting paths.</summary>
internal sealed class Matching(int maxNodes)
{
    public const int None = -1;

    readonly int[] valueOf = new int[maxNodes];
    readonly int[] reachedFrom = new int[maxNodes];
    readonly int[] queue = new int[maxNodes];
    readonly bool[] isReached = new bool[maxNodes];
    int[] nodeOf = [];
    int reachedCount;

    /// <summary>After a failed <see cref="TryMatch"/>: nodes that have, between them, one value fewer than they need.</summary>
    public ReadOnlySpan<int> Reached => queue.AsSpan(0, reachedCount);

    public int ValueOf(int node) => valueOf[node];

    public int NodeOf(int value) => nodeOf[value];

    public void Clear(int valueCount)
    {
        if (nodeOf.Length < valueCount)
        {
            nodeOf = new int[2 * valueCount];
        }

        Array.Fill(nodeOf, None, 0, valueCount);
        Array.Fill(valueOf, None);
    }

    public void Pair(int node, int value) => (valueOf[node], nodeOf[value]) = (value, node);

    /// <summary>Gives an unmatched node a value, moving others as needed.</summary>
    public bool TryMatch(Digraph graph, int start)
    {
        foreach (var node in Reached)
        {
            isReached[node] = false;
        }

        (queue[0], isReached[start], reachedCount) = (start, true, 1);
        for (var next = 0; next < reachedCount; next++)
        {
            var node = queue[next];
            foreach (var value in graph.Successors(node))
            {
                var holder = nodeOf[value];
                if (holder == None)
                {
                    Augment(node, value);
                    return true;
                }

                if (!isReached[holder])
                {
                    (isReached[holder], reachedFrom[holder]) = (true, node);
                    queue[reachedCount++] = holder;
                }
            }
        }

        return false;
    }

    void Augment(int node, int value)
    {
        while (value != None)
        {
            var released = valueOf[node];
            Pair(node, value);
            (node, value) = (reachedFrom[node], released);
        }
    }
}
