using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>A variable in terms of another: its root, perhaps negated, plus a constant.</summary>
internal readonly record struct Alias(int Root, int Sign, long Offset)
{
    /// <summary>This alias, where its root is itself <paramref name="next"/>.</summary>
    public Alias Through(Alias next) => new(next.Root, Sign * next.Sign, Offset + (Sign * next.Offset));
}

/// <summary>
/// Merges variables that only restate each other. FlatZinc has no expressions, so it needs a new variable for each
/// <c>start + 3</c>, negation or Boolean in a sum; merging them gives the engine back the model's tasks and literals.
/// </summary>
internal sealed class Aliases
{
    /// <summary>With no larger step, no chain of aliases can overflow.</summary>
    const long MaxOffset = 1L << 32;

    readonly Document document;
    readonly Alias[] parents;

    /// <param name="document">The file.</param>
    /// <param name="isAbsorbed">By constraint; set for those that the merging has made true.</param>
    public Aliases(Document document, bool[] isAbsorbed)
    {
        this.document = document;
        parents = new Alias[document.Variables.Count];
        for (var variable = 0; variable < parents.Length; variable++)
        {
            parents[variable] = new Alias(variable, 1, 0);
        }

        for (var i = 0; i < isAbsorbed.Length; i++)
        {
            isAbsorbed[i] = TryAbsorb(document.Constraints[i]);
        }
    }

    /// <summary>The variable in terms of its class's root, which is a Boolean if any member is.</summary>
    public Alias Of(long variable)
    {
        var alias = new Alias((int)variable, 1, 0);
        while (parents[alias.Root].Root != alias.Root)
        {
            ref var parent = ref parents[alias.Root];
            parent = parent.Through(parents[parent.Root]);
            alias = alias.Through(parent);
        }

        return alias;
    }

    bool TryAbsorb(ConstraintItem constraint) => (constraint.Predicate, constraint.Arguments) switch
    {
        ("int_eq", [var x, var y]) => document.IsInt(x) && document.IsInt(y) && TryMerge(x, 1, y, 0),
        ("bool_eq", [var x, var y]) => TryMergeFlags(x, y, areOpposite: false),
        ("bool_not", [var x, var y]) => TryMergeFlags(x, y, areOpposite: true),
        ("bool_xor", [var x, var y, { Kind: TermKind.Bool, Value: var differ }]) => TryMergeFlags(x, y, differ == 1),
        ("bool_eq_reif", [{ Kind: TermKind.Bool, Value: var same }, var x, var y]) => TryMergeFlags(x, y, same == 0),
        ("bool_eq_reif", [var x, { Kind: TermKind.Bool, Value: var same }, var y]) => TryMergeFlags(x, y, same == 0),
        ("bool2int", [var x, var y]) => document.IsBool(x) && document.IsInt(y) && TryMerge(x, 1, y, 0),
        ("int_plus", [var x, { Kind: TermKind.Int } step, var y]) =>
            document.IsInt(x) && document.IsInt(y) && TryMerge(y, 1, x, step.Value),
        ("int_lin_eq", [_, _, _]) => Difference.OfSum(document, constraint.Arguments) is var (x, y, gap) && TryMerge(x, 1, y, gap),
        _ => false,
    };

    bool TryMergeFlags(Term x, Term y, bool areOpposite) =>
        document.IsBool(x) && document.IsBool(y) && (areOpposite ? TryMerge(x, -1, y, 1) : TryMerge(x, 1, y, 0));

    /// <summary>Records that x = sign × y + offset, if the two are variables that are not related yet.</summary>
    bool TryMerge(Term x, int sign, Term y, long offset)
    {
        if (x.Kind != TermKind.Variable || y.Kind != TermKind.Variable || Math.Abs(offset) > MaxOffset)
        {
            return false;
        }

        var (left, right) = (Of(x.Value), new Alias(0, sign, offset).Through(Of(y.Value)));
        var (leftIsBool, rightIsBool) = (document.Variables[left.Root].IsBool, document.Variables[right.Root].IsBool);

        // The root is the Boolean, or else the one declared first, which is the model's own variable more often than not.
        var (kept, merged) = (leftIsBool == rightIsBool ? left.Root < right.Root : leftIsBool) ? (left, right) : (right, left);
        var link = new Alias(kept.Root, merged.Sign * kept.Sign, merged.Sign * (kept.Offset - merged.Offset));
        if (left.Root == right.Root || (leftIsBool && rightIsBool && link.Offset != (link.Sign == 1 ? 0 : 1)))
        {
            return false;
        }

        parents[merged.Root] = link;
        return true;
    }
}
