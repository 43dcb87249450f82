using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Gives a linear constraint its cheapest form: nothing, a clause, a precedence or a propagator.</summary>
internal static class LinearPoster
{
    /// <summary>A disequality gives its variables' values literals, so as to make holes, if they have at most this many.</summary>
    const int MaxValuesForHoles = 256;

    public static void PostAtMost(Setup setup, LinearSum sum)
    {
        sum.Reduce();
        var (min, max) = sum.Range(setup);
        if (max <= sum.Constant || setup.IsFalse(setup.Condition))
        {
            return;
        }

        if (min > sum.Constant)
        {
            setup.AddClause([.. sum.Presences.Select(presence => !presence)]);
        }
        else if (sum.Terms is [(_, 1)] or [(_, 1), (_, 1)])
        {
            PostPrecedence(setup, sum, sum.Terms[0].Variable, sum.Terms is [_, var second] ? second.Variable : default, sum.Constant);
        }
        else if (sum.Presences.Count == 0 && sum.Terms.TrueForAll(term => max - term.Weight <= sum.Constant))
        {
            setup.AddClause([.. sum.Terms.Select(term => term.Variable.AtMost(setup.Max(term.Variable) - 1))]);
        }
        else
        {
            PostImpliedPrecedence(setup, sum);
            var propagator = new LinearPropagator(setup, sum);
            using var scope = setup.Always();
            setup.Add(propagator);
        }
    }

    public static void PostDifferent(Setup setup, LinearSum sum)
    {
        var isReachable = sum.Reduce();
        var (min, max) = sum.Range(setup);
        if (!isReachable || sum.Constant < min || sum.Constant > max)
        {
            return;
        }

        using var present = setup.When(sum.Presences.Aggregate(Literal.True, setup.And));
        if (sum.Terms.Count <= 1)
        {
            setup.AddClause(sum.Terms is [var only] ? !setup.EqualityLiteral(only.Variable, (long)sum.Constant) : Literal.False);
            return;
        }

        foreach (var (variable, _) in sum.Terms.Where(term => sum.Terms.Count == 2 && setup.Size(term.Variable) <= MaxValuesForHoles))
        {
            setup.EncodeValues(variable);
        }

        var propagator = new DisequalityPropagator([.. sum.Terms], sum.Constant, setup.Condition);
        using var always = setup.Always();
        setup.Add(propagator);
    }

    /// <summary>Posts first + second ≤ bound, under the presences that those two do not bring themselves.</summary>
    static void PostPrecedence(Setup setup, LinearSum sum, IntView first, IntView second, Int128 bound)
    {
        var condition = Literal.True;
        foreach (var presence in sum.Presences)
        {
            condition = presence == setup.PresenceOf(first) || presence == setup.PresenceOf(second)
                ? condition
                : setup.And(condition, presence);
        }

        using var scope = setup.When(condition);
        setup.AddPrecedence(first, -second + (long)bound);
    }

    /// <summary>
    /// From start + length ≤ end follows a precedence with the least length, which lets cycles through the interval be found.
    /// </summary>
    static void PostImpliedPrecedence(Setup setup, LinearSum sum)
    {
        if (sum.Terms is not [(_, 1), (_, 1), (_, 1)])
        {
            return;
        }

        var views = sum.Terms.Select(term => term.Variable).OrderBy(view => IsLength(view) ? -1 : setup.Max(view) - setup.Min(view))
            .ToArray();
        var bound = sum.Constant - setup.Min(views[0]);
        if (Limits.Clamp(bound) == bound)
        {
            PostPrecedence(setup, sum, views[1], views[2], bound);
        }

        bool IsLength(IntView view) => setup.Model.Variables.ElementAtOrDefault(view.Variable - 1)?.Role == VariableRole.Length;
    }
}
