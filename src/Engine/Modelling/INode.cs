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

    public static NodeFacts Of(IReadOnlyList<INode> children) => Of(new Few<INode>(children));

    public static NodeFacts Of(INode left, INode right) => Of(new Few<INode>(
        left ?? throw new ArgumentNullException(nameof(left), "Operand 0 is null."),
        right ?? throw new ArgumentNullException(nameof(right), "Operand 1 is null.")));

    public static NodeFacts Of(Few<INode> children)
    {
        var (owner, size, mayOverflow) = ((Model?)null, 1, false);
        for (var i = 0; i < children.Count; i++)
        {
            var facts = (children[i] ?? throw new ArgumentNullException(nameof(children), $"Operand {i} is null.")).Facts;
            if (facts.Owner is not null && owner is not null && facts.Owner != owner)
            {
                throw new ArgumentException($"'{children[i]}' belongs to another model than the operands before it.");
            }

            owner ??= facts.Owner;
            size = Math.Min(size + facts.Size, SmallSize + 1);
            mayOverflow |= facts.MayOverflow;
        }

        return new(owner, size, mayOverflow);
    }
}

/// <summary>A number, or the reason why there is none.</summary>
internal readonly record struct NodeValue(long Number, bool IsAbsent = false, bool IsUndefined = false)
{
    public static NodeValue Absent => new(0, IsAbsent: true);

    public static NodeValue Undefined => new(0, IsUndefined: true);

    public bool IsNumber => !IsAbsent && !IsUndefined;
}
