using System.Runtime.CompilerServices;

namespace CpEngine;

/// <summary>An expression or a constraint, as a node of the graph that they form together.</summary>
internal interface INode
{
    NodeFacts Facts { get; }

    Few<INode> Children { get; }

    /// <summary>The node's value, from those of its children. A constraint gives 1 or 0.</summary>
    NodeValue Compute(Solution solution);
}

/// <summary>What a node inherits from everything below it, so that nobody has to walk down to ask.</summary>
/// <param name="Owner">The model of its variables; null if it has none.</param>
/// <param name="Size">The number of nodes if written out as a tree, counted up to just past <see cref="SmallSize"/>.</param>
/// <param name="MayOverflow">Whether some value in it can pass <see cref="Limits.MaxValue"/>.</param>
internal readonly record struct NodeFacts(Model? Owner, int Size, bool MayOverflow)
{
    /// <summary>Recursion is safe and cheap on nodes up to this size. Larger ones are walked with a stack and a memo.</summary>
    const int SmallSize = 64;

    public bool IsSmall => Size <= SmallSize;

    /// <summary>The facts of a node before any child is counted.</summary>
    public static NodeFacts Leaf => new(null, 1, false);

    public static NodeFacts Of(IReadOnlyList<INode> children)
    {
        var facts = Leaf;
        for (var i = 0; i < children.Count; i++)
        {
            var child = children[i] ?? throw new ArgumentNullException(nameof(children), $"Operand {i} is null.");
            facts = facts.With(child, child.Facts);
        }

        return facts;
    }

    public static NodeFacts Of(INode left, INode right) => Leaf
        .With(left ?? throw new ArgumentNullException(nameof(left), "Operand 0 is null."), left.Facts)
        .With(right ?? throw new ArgumentNullException(nameof(right), "Operand 1 is null."), right.Facts);

    /// <summary>The facts with one more child.</summary>
    public NodeFacts With(Expr child) => With(child, child.Facts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    NodeFacts With(INode child, NodeFacts facts) => facts.Owner == Owner || facts.Owner is null || Owner is null
        ? new(Owner ?? facts.Owner, Math.Min(Size + facts.Size, SmallSize + 1), MayOverflow || facts.MayOverflow)
        : throw Foreign(child);

    static ArgumentException Foreign(INode child) =>
        new($"'{child}' belongs to another model than the operands before it.");
}

/// <summary>A number, or the reason why there is none.</summary>
internal readonly record struct NodeValue(long Number, bool IsAbsent = false, bool IsUndefined = false)
{
    public static NodeValue Absent => new(0, IsAbsent: true);

    public static NodeValue Undefined => new(0, IsUndefined: true);

    public bool IsNumber => !IsAbsent && !IsUndefined;
}
