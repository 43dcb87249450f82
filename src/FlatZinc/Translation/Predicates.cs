using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Turns calls into constraints.</summary>
internal sealed class Predicates(Document document, VariableTable variables, Resources resources)
{
    public Constraint Translate(ConstraintItem item, Signature signature, Form form)
    {
        var a = new Arguments(document, variables, item);
        var literals = signature.Connective is { } connective ? Literals(connective, a) : null;
        var relation = literals is null ? Relation(item, signature, a) : null;
        var truth = form == Form.Plain ? Term.OfBool(true) : a.BoolTerm();
        a.End();
        if (literals is null)
        {
            return Tie(truth, form, relation!);
        }

        var isAnd = signature.Connective!.IsAnd;
        var forward = form == Form.Converse ? null : Implication(truth, literals, isAnd, isConverse: false);
        return form == Form.HalfReified || variables.IsTrue(truth) ? forward!
            : Implication(truth, literals, !isAnd, isConverse: true) is var backward && forward is null ? backward
            : forward & backward;
    }

    /// <summary>Lets a call's constraint stand in for the Boolean that is its last argument.</summary>
    public void Inline(ConstraintItem item, Signature signature)
    {
        var a = new Arguments(document, variables, item);
        var parts = signature.Connective is { } connective
            ? Literals(connective, a).ConvertAll(literal => variables.Formula(literal.Flag, literal.IsNegated))
            : null;
        var meaning = parts is null ? Relation(item, signature, a)
            : signature.Connective!.IsAnd ? Constraint.All(parts)
            : Constraint.Any(parts);
        variables.Define(a.BoolTerm(), meaning);
        a.End();
    }

    static List<(Term Flag, bool IsNegated)> Literals(Connective connective, Arguments a)
    {
        var literals = new List<(Term, bool)>();
        foreach (var isNegated in connective.AreNegated)
        {
            foreach (var flag in connective.TakesArrays ? a.BoolTerms() : [a.BoolTerm()])
            {
                literals.Add((flag, isNegated));
            }
        }

        return literals;
    }

    /// <summary>
    /// And, or and implication become clauses directly. The converse has the truth and all literals negated.
    /// </summary>
    Constraint Implication(Term truth, List<(Term Flag, bool IsNegated)> literals, bool isAnd, bool isConverse)
    {
        var parts = literals.ConvertAll(literal => variables.Formula(literal.Flag, literal.IsNegated != isConverse));
        if (variables.IsTrue(truth))
        {
            return isAnd ? Constraint.All(parts) : Constraint.Any(parts);
        }

        var exception = variables.Formula(truth, isNegated: !isConverse);
        return isAnd
            ? Constraint.All(parts.ConvertAll(part => exception | part))
            : Constraint.Any([exception, .. parts]);
    }

    Constraint Relation(ConstraintItem item, Signature signature, Arguments a) =>
        BuiltIns.Translate(signature.Stem, a) ?? Globals.Translate(signature.Stem, a)
        ?? resources.Translate(signature.Stem, a)
        ?? throw document.Error(item.Offset, $"unknown predicate '{item.Predicate}'");

    Constraint Tie(Term truth, Form form, Constraint constraint) =>
        variables.IsTrue(truth) ? constraint
        : form == Form.HalfReified ? variables.Formula(truth, isNegated: true) | constraint
        : form == Form.Converse ? variables.Formula(truth, isNegated: false) | !constraint
        : variables.Bool(truth) is var flag && flag.UpperBound == 0 ? !constraint
        : flag == constraint.AsExpr();
}
