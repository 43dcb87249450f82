using System.Runtime.InteropServices;
using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>Turns comparisons into literals and linear constraints.</summary>
internal sealed class ComparisonPoster(Setup setup)
{
    /// <summary>The literal that means the same as a comparison of one variable with a constant; null for any other constraint.</summary>
    public Literal? AsLiteral(Constraint constraint)
    {
        if (constraint is not Comparison { Left: { IsOptional: false, IsPartial: false } } comparison
            || comparison.Right.IsOptional || comparison.Right.IsPartial)
        {
            return null;
        }

        var (form, slack) = comparison.Normalize();
        if (form.Terms is not ([] or [(not TruthExpr, 1 or -1)]))
        {
            return null;
        }

        var variable = form.Terms is [var (atom, weight)] ? (weight == 1 ? setup.View(atom) : -setup.View(atom)) : default;
        return comparison.Relation switch
        {
            Relation.Equal => setup.EqualityLiteral(variable, -form.Constant),
            Relation.Different => !setup.EqualityLiteral(variable, -form.Constant),
            _ => variable.AtMost(-form.Constant - slack),
        };
    }

    /// <summary>
    /// Posts a comparison whose linear form shows all of its optional variables, so that the form can see to their absence.
    /// </summary>
    public bool TryPost(Comparison comparison)
    {
        if (comparison is { Left: IntVar left, Right: IntVar right, Relation: Relation.AtMost })
        {
            setup.AddPrecedence(left, right);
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
        if (comparison is { Relation: Relation.Equal, Left: BoolVar flag, Right: TruthExpr truth })
        {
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
        var terms = CollectionsMarshal.AsSpan(Terms(form));
        switch (comparison.Relation)
        {
            case Relation.Equal:
                PostEqual(terms, -form.Constant);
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
        var terms = Terms(form);
        terms.Add((result, -1));
        PostEqual(CollectionsMarshal.AsSpan(terms), -form.Constant);
    }

    /// <summary>Makes a variable the function's own result. A helper in between would pass on bounds, but not holes.</summary>
    bool TryDefine(Expr result, Expr definition)
    {
        if (result is not IntVar { IsOptional: false } variable
            || definition is not FunctionExpr { Function: not (Function.Max or Function.Min or Function.OrDefault) } function)
        {
            return false;
        }

        setup.Arithmetic.PostFunction(setup, function.Function, Array.ConvertAll(function.Operands, setup.View), variable);
        return true;
    }

    void PostEqual(Span<(IntView Variable, long Weight)> terms, long value)
    {
        setup.AddSumAtMost(terms, value);
        foreach (ref var term in terms)
        {
            term.Weight = -term.Weight;
        }

        setup.AddSumAtMost(terms, -value);
    }

    List<(IntView Variable, long Weight)> Terms(LinearForm form) => form.Terms.ConvertAll(term => (setup.View(term.Atom), term.Weight));
}
