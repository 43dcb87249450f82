using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Gives Σ weight × variable ≠ value its cheapest form: nothing, clauses or a propagator.</summary>
internal static class DisequalityPoster
{
    /// <summary>
    /// Two variables get literals for their values, so as to make holes, if they have at most this many.
    /// </summary>
    const int MaxValuesForHoles = 256;

    /// <summary>
    /// If one of two has at most this many, a clause for each value weighs no more than a propagator.
    /// </summary>
    const int MaxValuesForClauses = 12;

    public static void Post(Setup setup, LinearSum sum)
    {
        var isReachable = sum.Reduce();
        var (min, max) = sum.Range(setup);
        if (!isReachable || sum.Constant < min || sum.Constant > max)
        {
            return;
        }

        if (sum.Constant == min || sum.Constant == max)
        {
            LinearPoster.PostAtMost(setup, (sum.Constant == max ? sum : sum.Mirror()).Strictly());
            return;
        }

        using var present = setup.When(sum.Presences.Aggregate(Literal.True, setup.And));
        if (sum.Terms is [var only])
        {
            setup.AddClause(!setup.EqualityLiteral(only.Variable, (long)sum.Constant));
            return;
        }

        var makesHoles = false;
        if (sum.Terms is [var first, var second])
        {
            var (firstSize, secondSize) = (setup.Size(first.Variable), setup.Size(second.Variable));
            var (few, many) = firstSize <= secondSize ? (first, second) : (second, first);
            makesHoles = Math.Max(firstSize, secondSize) <= MaxValuesForHoles && sum.Presences.Count == 0;
            if (makesHoles && Math.Min(firstSize, secondSize) <= MaxValuesForClauses)
            {
                ForbidPairs(setup, few, many, sum.Constant);
                return;
            }

            foreach (var (variable, _) in sum.Terms.Where(term => setup.Size(term.Variable) <= MaxValuesForHoles))
            {
                setup.EncodeValues(variable);
            }
        }

        var propagator = new DisequalityPropagator([.. sum.Terms], sum.Constant, setup.Condition, makesHoles);
        using var always = setup.Always();
        setup.Add(propagator);
    }

    static void ForbidPairs(
        Setup setup, (IntView Variable, long Weight) few, (IntView Variable, long Weight) many, Int128 total)
    {
        var values = new ValueLiterals(setup, few.Variable);
        for (var i = 0; i < values.Values.Length; i++)
        {
            var (partner, remainder) = Int128.DivRem(total - Math.BigMul(few.Weight, values.Values[i]), many.Weight);
            if (remainder == 0 && partner == Limits.Clamp(partner))
            {
                setup.AddClause(!values.Literals[i], !setup.EqualityLiteral(many.Variable, (long)partner));
            }
        }
    }
}
