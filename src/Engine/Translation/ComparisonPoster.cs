using System.Runtime.InteropServices;
using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>Turns comparisons into literals and linear constraints.</summary>
internal sealed class ComparisonPoster(Setup setup)
{
    public AtMostOnes AtMostOnes { get; } = new(setup);

    /// <summary>Whether a constraint is a comparison whose sides always have values.</summary>
    public static bool IsTotal(Constraint constraint) => constraint is Comparison
    {
        Left: { IsOptional: false, IsPartial: false }, Right: { IsOptional: false, IsPartial: false },
    };

    /// <summary>The literal that means the same as a comparison of one variable with a constant; null for any other constraint.</summary>
    public Literal? AsLiteral(Constraint constraint) =>
        AsUnary(constraint) is not var (variable, relation, value) ? null
        : setup.Equivalences.Of(relation switch
        {
            Relation.Equal => setup.EqualityLiteral(variable, value),
            Relation.Different => !setup.EqualityLiteral(variable, value),
            _ => variable.AtMost(value),
        });

    /// <summary>The same, for an inequality alone.</summary>
    public Literal? AsBound(Constraint constraint) =>
        constraint is Comparison { Relation: Relation.Equal or Relation.Different } ? null : AsLiteral(constraint);

    /// <summary>A comparison as one of a variable with a constant: at most, equal or different.</summary>
    public (IntView Variable, Relation Relation, long Value)? AsUnary(Constraint constraint)
    {
        if (!IsTotal(constraint) || Distances.Unfold(constraint) is not null)
        {
            return null;
        }

        var comparison = (Comparison)constraint;
        var relation =
            comparison.Relation is Relation.Equal or Relation.Different ? comparison.Relation : Relation.AtMost;
        if (comparison is { Left: IntVar left, Right: IntVar right } && left.Info != right.Info)
        {
            // Most of a large model's comparisons are these, and need no linear form.
            var (low, high) = (setup.View(left), setup.View(right));
            (low, high) = comparison.Relation is Relation.AtLeast or Relation.Above ? (high, low) : (low, high);
            low += comparison.Relation is Relation.Below or Relation.Above ? 1 : 0;
            return setup.IsFixed(high) ? (low, relation, setup.Min(high))
                : setup.IsFixed(low) ? (-high, relation, -setup.Min(low))
                : null;
        }

        var (form, slack) = comparison.Normalize();
        var bound = -form.Constant - slack;
        if (form.Terms is not [(not TruthExpr and var atom, var weight)])
        {
            return form.Terms.Count == 0 ? (default(IntView), relation, bound) : null;
        }

        var (quotient, remainder) = Math.DivRem(bound, Math.Abs(weight));
        return remainder != 0 && relation != Relation.AtMost
            ? (default(IntView), relation, 1)
            : (weight > 0 ? setup.View(atom) : -setup.View(atom), relation, remainder < 0 ? quotient - 1 : quotient);
    }

    /// <summary>
    /// Posts a comparison whose linear form shows all of its optional variables, so that the form can see to their absence.
    /// </summary>
    public bool TryPost(Comparison comparison)
    {
        if (comparison is { Left: IntVar left, Right: IntVar right, Relation: Relation.AtMost })
        {
            setup.AddAtMost(setup.View(left), setup.View(right));
            return true;
        }

        if (comparison.Left.IsOptional || comparison.Right.IsOptional)
        {
            var shown = comparison.Normalize().Form.Terms.Select(term => (term.Atom as IntVar)?.Info).ToHashSet();
            var optional = NodeWalk.PostOrder(comparison, node => node is Expr { IsOptional: true }).OfType<IntVar>();
            if (!optional.All(variable => shown.Contains(variable.Info)))
            {
                return false;
            }
        }

        Post(comparison);
        return true;
    }

    public void Post(Comparison comparison)
    {
        if (comparison is { Relation: Relation.Equal, Left: BoolVar name, Right: TruthExpr truth })
        {
            var flag = setup.View(name).AtLeast(1);
            if (AsLiteral(truth.Constraint) is { } literal)
            {
                setup.AddClause(!flag, literal);
                setup.AddClause(flag, !literal);
                return;
            }

            setup.Translator.Enqueue(truth.Constraint, setup.And(setup.Condition, flag));
            setup.Translator.Enqueue(truth.Constraint, setup.And(setup.Condition, !flag), isNegated: true);
            return;
        }

        if (comparison.Relation == Relation.Equal
            && (TryDefine(comparison.Left, comparison.Right) || TryDefine(comparison.Right, comparison.Left)))
        {
            return;
        }

        var (form, slack) = comparison.Normalize();
        var isGrouped = comparison.Relation != Relation.Different && !AtMostOnes.StatesOne(comparison);
        var terms = CollectionsMarshal.AsSpan(isGrouped ? AtMostOnes.Group(form) : Terms(form));
        switch (comparison.Relation)
        {
            case Relation.Equal:
                setup.Arithmetic.PostEqual(setup, terms, -form.Constant);
                break;
            case Relation.Different:
                setup.Arithmetic.PostDifferent(setup, terms, -form.Constant);
                break;
            default:
                setup.AddSumAtMost(terms, -form.Constant - slack);
                break;
        }
    }

    public void PostEqual(LinearForm form, IntView result)
    {
        var terms = AtMostOnes.Group(form);
        terms.Add((result, -1));
        setup.Arithmetic.PostEqual(setup, CollectionsMarshal.AsSpan(terms), -form.Constant);
    }

    /// <summary>Makes a variable the function's own result. A helper in between would pass on bounds, but not holes.</summary>
    bool TryDefine(Expr result, Expr definition)
    {
        if (result is not IntVar { IsOptional: false } || definition is not FunctionExpr function)
        {
            return false;
        }

        if (function.Function != Function.OrDefault && setup.Translator.TryName(function, setup.View(result)))
        {
            return true;
        }

        if (function.Function is Function.Max or Function.Min or Function.OrDefault)
        {
            return false;
        }

        var operands = Array.ConvertAll(function.Operands, setup.View);
        setup.Arithmetic.PostFunction(setup, function.Function, operands, setup.View(result));
        return true;
    }

    List<(IntView Variable, long Weight)> Terms(LinearForm form) => form.Terms.ConvertAll(term => (setup.View(term.Atom), term.Weight));
}
