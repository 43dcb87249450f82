using CpEngine.FlatZinc.Constraints;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Builds linear constraints. A relation is named as in FlatZinc: eq, ne, le, lt, ge or gt.</summary>
internal static class Sums
{
    public static Constraint Compare(Expr left, string relation, Expr right) => relation switch
    {
        "eq" => left == right,
        "ne" => left != right,
        "le" => left <= right,
        "lt" => left < right,
        "ge" => left >= right,
        _ => left > right,
    };

    public static Constraint Compare(long[] weights, IntVar[] terms, string relation, IntVar total)
    {
        var magnitude = Magnitude(total);
        for (var i = 0; i < terms.Length; i++)
        {
            magnitude += Math.Abs((double)weights[i]) * Magnitude(terms[i]);
        }

        if (magnitude >= Limits.MaxValue)
        {
            return CompareWide(new WideSum([.. weights, -1], [.. terms, total], 0), relation);
        }

        // A difference is written as a modeller would write a precedence, which is the form that the engine takes in fastest.
        return (weights, total.LowerBound == total.UpperBound) switch
        {
            ([1], _) => Compare(terms[0], relation, total),
            ([-1], _) => Compare(-terms[0], relation, total),
            ([1, -1], true) => Compare(Less(terms[0], total), relation, terms[1]),
            ([-1, 1], true) => Compare(Less(terms[1], total), relation, terms[0]),
            _ => Compare(Expr.WeightedSum(terms, weights), relation, total),
        };
    }

    /// <summary>The largest absolute value of a variable, and at least 1.</summary>
    public static double Magnitude(IntVar variable) => Math.Max(1, Math.Max(-(double)variable.LowerBound, variable.UpperBound));

    static IntVar Less(IntVar variable, IntVar constant) =>
        constant.LowerBound == 0 ? variable : variable - constant.LowerBound;

    static Constraint CompareWide(WideSum atMost, string relation) => relation switch
    {
        "eq" => atMost & atMost.Reversed(),
        "ne" => !atMost | !atMost.Reversed(),
        "le" => atMost,
        "lt" => !atMost.Reversed(),
        "ge" => atMost.Reversed(),
        _ => !atMost,
    };
}
