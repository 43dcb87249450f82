using System.Runtime.InteropServices;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Gives a linear constraint its cheapest form: nothing, clauses, a precedence or a propagator.</summary>
internal static class LinearPoster
{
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
        else if (sum.Presences.Count == 0 && sum.TakeConditions(setup, surplus: max - sum.Constant) is { } conditions)
        {
            sum.Reduce();
            PostConditional(setup, sum, conditions);
        }
        else if (sum.Terms is [(_, 1)] or [(_, 1), (_, 1)])
        {
            var second = sum.Terms.Count == 2 ? sum.Terms[1].Variable : default;
            PostPrecedence(setup, sum, sum.Terms[0].Variable, second, sum.Constant);
        }
        else if (sum.Presences.Count > 0 || !CoverClauses.TryPost(setup, sum, []))
        {
            PostImpliedPrecedence(setup, sum);
            PostPropagator(setup, sum, sum.Presences);
        }
    }

    public static void PostEqual(Setup setup, LinearSum sum)
    {
        if (!sum.Reduce())
        {
            setup.AddClause([.. sum.Presences.Select(presence => !presence)]);
        }
        else if (!IndexEquation.TryPost(setup, sum))
        {
            var mirror = sum.Mirror();
            PostAtMost(setup, sum);
            PostAtMost(setup, mirror);
        }
    }

    /// <summary>
    /// Posts what is left of a sum when its heavy terms have become conditions. So a big-M constraint is the clause or
    /// the switched precedence that it stands for.
    /// </summary>
    static void PostConditional(Setup setup, LinearSum rest, List<Literal> conditions)
    {
        var isEmpty = rest.Terms.Count == 0 || rest.Range(setup).Min > rest.Constant;
        if (isEmpty || rest.Terms.Count == 1)
        {
            conditions.Add(isEmpty ? Literal.True : !rest.Terms[0].Variable.AtMost((long)rest.Constant));
            setup.AddClause(CollectionsMarshal.AsSpan(conditions.ConvertAll(condition => !condition)));
        }
        else if (rest.Terms is [(var first, 1), (var second, 1)] && conditions is [var only])
        {
            using var scope = setup.When(only);
            PostPrecedence(setup, rest, first, second, rest.Constant);
        }
        else if (!CoverClauses.TryPost(setup, rest, conditions))
        {
            PostPropagator(setup, rest, conditions);
        }
    }

    static void PostPropagator(Setup setup, LinearSum sum, List<Literal> conditions)
    {
        var propagator = new LinearPropagator(setup, sum, conditions);
        using var scope = setup.Always();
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
        setup.AddAtMost(first, -second + (long)bound);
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
