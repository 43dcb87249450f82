using System.Numerics;

namespace CpEngine.Propagators;

/// <summary>A row of levels under a tree of minima, which finds the nearest level below a threshold in logarithmic time.</summary>
internal sealed class LevelTree(int capacity)
{
    readonly long[] nodes = new long[2 * BitOperations.RoundUpToPowerOf2((uint)capacity)];

    /// <summary>The row. Call <see cref="Build"/> after writing to it.</summary>
    public Span<long> Levels => nodes.AsSpan(FirstLeaf);

    int FirstLeaf => nodes.Length / 2;

    public void Build(int count)
    {
        Levels[count..].Fill(long.MaxValue);
        for (var node = FirstLeaf - 1; node > 0; node--)
        {
            nodes[node] = Math.Min(nodes[2 * node], nodes[(2 * node) + 1]);
        }
    }

    /// <summary>The first index at or after <paramref name="from"/> whose level is below the threshold, or −1.</summary>
    public int FirstBelow(long threshold, int from) => Nearest(threshold, from, towards: 1);

    /// <summary>The last index at or before <paramref name="from"/> whose level is below the threshold, or −1.</summary>
    public int LastBelow(long threshold, int from) => Nearest(threshold, from, towards: 0);

    /// <summary>Climbs until a sibling on the side <paramref name="towards"/> (0 left, 1 right) has such a level, then descends.</summary>
    int Nearest(long threshold, int from, int towards)
    {
        var node = FirstLeaf + from;
        if (nodes[node] < threshold)
        {
            return from;
        }

        while (node > 1 && ((node & 1) == towards || nodes[node ^ 1] >= threshold))
        {
            node /= 2;
        }

        if (node == 1)
        {
            return -1;
        }

        for (node ^= 1; node < FirstLeaf;)
        {
            var near = (2 * node) + 1 - towards;
            node = nodes[near] < threshold ? near : near ^ 1;
        }

        return node - FirstLeaf;
    }
}
