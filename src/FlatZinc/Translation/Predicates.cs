using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Turns calls into constraints. Every predicate has a reified form (_reif) and a half-reified one (_imp).</summary>
internal sealed class Predicates(Document document, VariableTable variables, Resources resources)
{
    readonly Dictionary<string, (string Stem, Form Form)> names = new(StringComparer.Ordinal);

    enum Form
    {
        Plain,
        Reified,
        HalfReified,
    }

    public Constraint Translate(ConstraintItem item)
    {
        if (!names.TryGetValue(item.Predicate, out var name))
        {
            names[item.Predicate] = name = Split(item.Predicate);
        }

        var arguments = new Arguments(document, variables, item);
        var constraint = Connective(name.Stem, name.Form, arguments)
            ?? Relation(name.Stem, name.Form, arguments)
            ?? throw document.Error(item.Offset, $"unknown predicate '{item.Predicate}'");
        arguments.End();
        return constraint;
    }

    static (string Stem, Form Form) Split(string name) =>
        name.EndsWith("_reif", StringComparison.Ordinal) ? (name[..^"_reif".Length], Form.Reified)
        : name.EndsWith("_imp", StringComparison.Ordinal) ? (name[..^"_imp".Length], Form.HalfReified)
        : (name, Form.Plain);

    /// <summary>And, or and implication become clauses directly. Some take their truth as an argument even in plain form.</summary>
    static Constraint? Connective(string stem, Form form, Arguments a)
    {
        (BoolVar[] Literals, bool IsAnd)? connective = stem switch
        {
            "bool_clause" => ([.. a.Bools(), .. Negated(a.Bools())], false),
            "array_bool_or" => (a.Bools(), false),
            "array_bool_and" => (a.Bools(), true),
            "bool_or" => ([a.Bool(), a.Bool()], false),
            "bool_and" => ([a.Bool(), a.Bool()], true),
            "bool_le" => ([!a.Bool(), a.Bool()], false),
            "bool_ge" => ([a.Bool(), !a.Bool()], false),
            "bool_lt" => ([!a.Bool(), a.Bool()], true),
            "bool_gt" => ([a.Bool(), !a.Bool()], true),
            _ => null,
        };
        if (connective is not var (literals, isAnd))
        {
            return null;
        }

        var takesTruth = stem is "array_bool_or" or "array_bool_and" or "bool_or" or "bool_and" && a.Remaining > 0;
        var truth = form != Form.Plain || takesTruth ? a.Bool() : BoolVar.True;
        var forward = Implication(truth, literals, isAnd);
        return form == Form.HalfReified || truth.LowerBound == 1 ? forward : forward & Implication(!truth, Negated(literals), !isAnd);
    }

    static Constraint Implication(BoolVar condition, BoolVar[] literals, bool isAnd) => isAnd
        ? Constraint.All(literals.Select(literal => !condition | literal))
        : Constraint.Any((condition.LowerBound == 1 ? literals : [!condition, .. literals]).Select(literal => (Constraint)literal));

    static BoolVar[] Negated(BoolVar[] literals) => Array.ConvertAll(literals, literal => !literal);

    Constraint? Relation(string stem, Form form, Arguments a)
    {
        if ((BuiltIns.Translate(stem, a) ?? Globals.Translate(stem, a) ?? resources.Translate(stem, a)) is not { } constraint)
        {
            return null;
        }

        if (form == Form.Plain && !(stem == "bool_xor" && a.Remaining > 0))
        {
            return constraint;
        }

        var truth = a.Bool();
        return truth.LowerBound == 1 ? constraint
            : form == Form.HalfReified ? truth.Implies(constraint)
            : truth.UpperBound == 0 ? !constraint
            : truth == constraint.AsExpr();
    }
}
