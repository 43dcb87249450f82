namespace CpEngine.Translation;

/// <summary>
/// Reads |x − y| against a constant as two comparisons of x and y. Those are precedences, which need no variable for
/// the difference or its absolute value, and their Booleans let the search learn which side x is on.
/// </summary>
internal static class Distances
{
    /// <summary>The formula that means the same; null for any other constraint.</summary>
    public static Constraint? Unfold(Constraint constraint)
    {
        if (constraint is not Comparison comparison)
        {
            return null;
        }

        var isMirrored = comparison.Right is FunctionExpr;
        var (function, other) = isMirrored ? (comparison.Right, comparison.Left) : (comparison.Left, comparison.Right);
        if (function is not FunctionExpr { Function: Function.Abs, Operands: [var difference] }
            || other is not IntVar { Info: null, LowerBound: var limit } || !ComparisonPoster.IsTotal(comparison)
            || LinearForm.Of(difference).Terms is not [(IntVar, (1 or -1) and var first), (IntVar, var second)]
            || first != -second || limit < 0)
        {
            return null;
        }

        return comparison.Relation switch
        {
            Relation.Equal => (difference == limit) | (difference == -limit),
            Relation.Different => (difference != limit) & (difference != -limit),
            var relation when (relation is Relation.AtMost or Relation.Below) != isMirrored =>
                relation is Relation.AtMost or Relation.AtLeast
                    ? (difference <= limit) & (difference >= -limit)
                    : (difference < limit) & (difference > -limit),
            Relation.AtMost or Relation.AtLeast => (difference >= limit) | (difference <= -limit),
            _ => (difference > limit) | (difference < -limit),
        };
    }
}
