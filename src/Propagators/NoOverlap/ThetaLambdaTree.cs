using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpEngine.Propagators;

/// <summary>A <see cref="ThetaTree"/> that also knows the latest completion if any one of the grey tasks joins the white ones.</summary>
internal sealed class ThetaLambdaTree(int capacity)
{
    const long Never = ThetaTree.Never;

    readonly Node[] nodes = new Node[2 * BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, capacity))];
    int firstLeaf;

    public long Completion => nodes[1].Completion;

    public long GreyCompletion => nodes[1].GreyCompletion;

    /// <summary>Empties the leaves. Follow with <see cref="Place"/> for each task, then <see cref="Build"/>.</summary>
    public void Reset(int leaves)
    {
        firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, leaves));
        nodes.AsSpan(firstLeaf, firstLeaf).Fill(new(0, Never, 0, Never));
    }

    public void Place(int leaf, long start, long length, bool isWhite) =>
        nodes[firstLeaf + leaf] = new(isWhite ? length : 0, isWhite ? start + length : Never, length, start + length);

    public void Build()
    {
        for (var node = firstLeaf - 1; node > 0; node--)
        {
            Combine(node);
        }
    }

    public bool IsWhite(int leaf) => nodes[firstLeaf + leaf].Length > 0;

    public void MakeGrey(int leaf) => Set(leaf, nodes[firstLeaf + leaf] with { Length = 0, Completion = Never });

    public void Remove(int leaf) => Set(leaf, new(0, Never, 0, Never));

    /// <summary>The grey leaf behind <see cref="GreyCompletion"/>, which must exceed <see cref="Completion"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ResponsibleGrey()
    {
        var (node, followsLength) = (1, false);
        while (node < firstLeaf)
        {
            var (left, right, own) = (nodes[2 * node], nodes[(2 * node) + 1], nodes[node]);
            var goesRight = followsLength ? own.GreyLength == left.Length + right.GreyLength : own.GreyCompletion == right.GreyCompletion;
            if (!followsLength && !goesRight && own.GreyCompletion == left.Completion + right.GreyLength)
            {
                goesRight = followsLength = true;
            }

            node = (2 * node) + (goesRight ? 1 : 0);
        }

        return node - firstLeaf;
    }

    void Set(int leaf, Node value)
    {
        nodes[firstLeaf + leaf] = value;
        for (var node = (firstLeaf + leaf) >> 1; node > 0; node >>= 1)
        {
            Combine(node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Combine(int node)
    {
        ref readonly var left = ref nodes[2 * node];
        ref readonly var right = ref nodes[(2 * node) + 1];
        nodes[node] = new(
            left.Length + right.Length,
            Math.Max(left.Completion + right.Length, right.Completion),
            Math.Max(left.GreyLength + right.Length, left.Length + right.GreyLength),
            Math.Max(right.GreyCompletion, Math.Max(left.Completion + right.GreyLength, left.GreyCompletion + right.Length)));
    }

    readonly record struct Node(long Length, long Completion, long GreyLength, long GreyCompletion);
}
