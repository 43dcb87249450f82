namespace CpEngine.Structure;

/// <summary>Takes logic apart, in the same way whichever nesting and negations it was written with.</summary>
internal static class Formula
{
    /// <summary>The parts that must all hold; null if the constraint is no conjunction.</summary>
    public static List<Constraint>? Conjuncts(Constraint constraint) => Open(constraint, isAll: true);

    /// <summary>The parts of which one must hold; null if the constraint is no disjunction.</summary>
    public static List<Constraint>? Alternatives(Constraint constraint) => Open(constraint, isAll: false);

    /// <summary>The Boolean variable, its opposite or the constant that a constraint amounts to, if any.</summary>
    public static BoolVar? FlagOf(Constraint constraint)
    {
        var (inner, isNegated) = WithoutNegation(constraint);
        if (inner is not Comparison { Left: IntVar left, Right: IntVar right } comparison
            || (left.Info is not null && right.Info is not null)
            || (left.Info ?? right.Info) is { IsBoolean: false })
        {
            return null;
        }

        var (ifFalse, ifTrue) = (HoldsAt(0), HoldsAt(1));
        if (ifFalse == ifTrue)
        {
            return ifTrue ? BoolVar.True : BoolVar.False;
        }

        var flag = (BoolVar)(left.Info ?? right.Info)!.Variable;
        return ifTrue ? flag : !flag;

        bool HoldsAt(long value) => comparison.Holds(ValueAt(left, value), ValueAt(right, value)) != isNegated;

        static long ValueAt(IntVar side, long value) => side.Shown(side.Info is null ? 0 : value);
    }

    /// <summary>The comparison that a constraint is or, as the negation of another, implies.</summary>
    /// <remarks>A negation also holds where the comparison has no value, and then implies nothing.</remarks>
    public static Comparison? ComparisonOf(Constraint constraint) => constraint switch
    {
        Comparison comparison => comparison,
        Negation { Inner: Comparison { Left.IsPartial: false, Right.IsPartial: false } inner } =>
            (Comparison)inner.Negate(),
        _ => null,
    };

    /// <summary>The Boolean variable that a comparison equates with the truth of a constraint, and that one.</summary>
    public static (BoolVar Flag, Constraint Meaning)? ReificationOf(Comparison comparison)
    {
        var (one, other) = (comparison.Left, comparison.Right);
        return comparison.Relation == Relation.Equal
            && (one is TruthExpr ? (other, one) : (one, other))
                is (IntVar { Info.IsBoolean: true } flag, TruthExpr truth)
            && flag.LowerBound == 0
                ? (flag as BoolVar ?? new(flag.Info, flag.IsNegated, flag.Offset), truth.Constraint)
                : null;
    }

    /// <summary>What must hold for some expressions to have values.</summary>
    public static IEnumerable<Constraint> Guards(IEnumerable<Expr> operands) => operands
        .Where(operand => operand.IsPartial)
        .SelectMany(operand => NodeWalk.PostOrder(operand, node => node is Expr { IsPartial: true }))
        .Select(node => (node as FunctionExpr)?.Guard).OfType<Constraint>();

    static (Constraint Inner, bool IsNegated) WithoutNegation(Constraint constraint) =>
        constraint is Negation negation ? (negation.Inner, true) : (constraint, false);

    /// <summary>
    /// By De Morgan's laws, a negated junction is one of the other kind. One of a single part is of both.
    /// </summary>
    static bool IsOfKind(Junction junction, bool isNegated, bool isAll) =>
        (junction.IsAll != isNegated) == isAll || junction.Parts.Count == 1;

    static List<Constraint>? Open(Constraint constraint, bool isAll)
    {
        if (WithoutNegation(constraint) is not (Junction root, var isRootNegated)
            || !IsOfKind(root, isRootNegated, isAll))
        {
            return null;
        }

        if (!isRootNegated && root.IsFlat)
        {
            return root.Flatten();
        }

        var (parts, pending) = (new List<Constraint>(root.Parts.Count), new Stack<(Constraint, bool)>());
        HashSet<(Junction, bool)>? opened = null;
        for (pending.Push((root, isRootNegated)); pending.TryPop(out var next);)
        {
            var (part, isNegated) = next;
            if (part is Negation negation)
            {
                pending.Push((negation.Inner, !isNegated));
            }
            else if (part is not Junction junction || !IsOfKind(junction, isNegated, isAll))
            {
                parts.Add(isNegated ? !part : part);
            }
            else if (junction.Facts.IsSmall || (opened ??= []).Add((junction, isNegated)))
            {
                for (var i = junction.Parts.Count - 1; i >= 0; i--)
                {
                    pending.Push((junction.Parts[i], isNegated));
                }
            }
        }

        return parts;
    }
}
