using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpEngine.Propagators;

/// <summary>
/// The earliest completion of a changing set of tasks, in O(log n) a change (Vilím, 2004). The
/// leaves are the tasks in order of earliest start.
/// </summary>
internal sealed class ThetaTree(int capacity)
{
    /// <summary>The completion of no task: far below any time, and safe to add lengths to.</summary>
    public const long Never = long.MinValue / 2;

    readonly (long Length, long Completion)[] nodes = new (long, long)[2 * BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, capacity))];
    int firstLeaf;

    public long Completion => nodes[1].Completion;

    public void Reset(int leaves)
    {
        firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, leaves));
        nodes.AsSpan(0, 2 * firstLeaf).Fill((0, Never));
    }

    public void Add(int leaf, long start, long length) => Set(leaf, length, start + length);

    public void Remove(int leaf) => Set(leaf, 0, Never);

    public bool Contains(int leaf) => nodes[firstLeaf + leaf].Length > 0;

    /// <summary>The completion as it would be without one leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long CompletionWithout(int leaf)
    {
        var (length, completion) = (0L, Never);
        for (var node = firstLeaf + leaf; node > 1; node >>= 1)
        {
            var sibling = nodes[node ^ 1];
            completion = (node & 1) == 0
                ? Math.Max(completion + sibling.Length, sibling.Completion)
                : Math.Max(sibling.Completion + length, completion);
            length += sibling.Length;
        }

        return completion;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Set(int leaf, long length, long completion)
    {
        var node = firstLeaf + leaf;
        nodes[node] = (length, completion);
        for (node >>= 1; node > 0; node >>= 1)
        {
            var (left, right) = (nodes[2 * node], nodes[(2 * node) + 1]);
            nodes[node] = (left.Length + right.Length, Math.Max(left.Completion + right.Length, right.Completion));
        }
    }
}
