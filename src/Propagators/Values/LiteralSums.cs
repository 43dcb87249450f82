using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Sums over literals.</summary>
internal static class LiteralSums
{
    /// <summary>The total weight of the expressions that have a value, for a linear row.</summary>
    public static Expr Of(IEnumerable<(Expr Item, long Weight)> parts, long value)
    {
        var possible = parts.Where(part => part.Item.LowerBound <= value && value <= part.Item.UpperBound).ToArray();
        return Expr.WeightedSum(
            possible.Select(part => (part.Item == value).AsExpr()), possible.Select(part => part.Weight));
    }

    /// <summary>Keeps the total weight of the true literals between two variables, which may be the same.</summary>
    public static void Post(
        Setup setup, IEnumerable<(Literal Literal, long Weight)> parts, IntView atLeast, IntView atMost)
    {
        setup.ThrowIfStopping();
        (IntView Variable, long Weight)[] terms =
        [
            .. parts.Where(part => !setup.IsFalse(part.Literal))
                .Select(part => (setup.Booleans.AsNumber(part.Literal), part.Weight)),
        ];
        setup.AddSumAtMost([.. terms, (atMost, -1)], 0);
        setup.AddSumAtMost([.. terms.Select(term => (term.Variable, -term.Weight)), (atLeast, 1)], 0);
    }
}
