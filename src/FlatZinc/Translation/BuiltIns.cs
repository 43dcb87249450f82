using CpEngine.FlatZinc.Constraints;
using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>FlatZinc's own predicates over integers: comparisons, sums, arithmetic, elements and membership.</summary>
internal static class BuiltIns
{
    /// <summary>The constraint that a call stands for; null if the predicate is not one of these.</summary>
    public static Constraint? Translate(string name, Arguments a) => name switch
    {
        "int_eq" or "int_ne" or "int_le" or "int_lt" or "int_ge" or "int_gt" =>
            Sums.Compare(a.Operand(), name[^2..], a.Operand()),
        "int_lin_eq" or "int_lin_ne" or "int_lin_le" or "int_lin_lt" or "int_lin_ge" or "int_lin_gt" => Sum(a, name[^2..], a.Ints),
        "bool_lin_eq" or "bool_lin_ne" or "bool_lin_le" or "bool_lin_lt" or "bool_lin_ge" or "bool_lin_gt" => Sum(a, name[^2..], a.Bools),
        "bool_eq" => a.Bool() == a.Bool(),
        "bool_ne" or "bool_not" or "bool_xor" => a.Bool() != a.Bool(),
        "bool2int" => a.Bool() == a.Int(),
        "array_bool_xor" => Expr.Sum(a.Bools()) % 2 == 1,
        "int_plus" => Sums.Compare([1, 1], [a.Int(), a.Int()], "eq", a.Int()),
        "int_minus" => Sums.Compare([1, -1], [a.Int(), a.Int()], "eq", a.Int()),
        "int_negate" => -a.Int() == a.Int(),
        "int_abs" => Expr.Abs(a.Int()) == a.Int(),
        "int_times" => Product(a.Int(), a.Int(), a.Int()),
        "int_div" => a.Int() / a.Int() == a.Int(),
        "int_mod" => a.Int() % a.Int() == a.Int(),
        "int_pow" or "int_pow_fixed" => Power(a.Int(), a.Int(), a.Int()),
        "int_min" => Expr.Min(a.Int(), a.Int()) == a.Int(),
        "int_max" => Expr.Max(a.Int(), a.Int()) == a.Int(),
        "array_int_minimum" => Extremum(a.Int(), a.Ints(), Expr.Min),
        "array_int_maximum" => Extremum(a.Int(), a.Ints(), Expr.Max),
        "array_int_element" or "array_var_int_element" or "array_var_int_element_nonshifted" => Element(a.Int(), a.Ints(), a.Int()),
        "array_bool_element" or "array_var_bool_element" or "array_var_bool_element_nonshifted" => Element(a.Int(), a.Bools(), a.Bool()),
        "set_in" => Membership(a.Int(), a.Set()),
        _ => null,
    };

    static Constraint Sum(Arguments a, string relation, Func<IntVar[]> readTerms)
    {
        var weights = a.Numbers();
        return Sums.Compare(weights, a.OfLength(weights.Length, readTerms()), relation, a.Int());
    }

    static Constraint Product(IntVar left, IntVar right, IntVar product) =>
        left.LowerBound == left.UpperBound ? Sums.Compare([left.LowerBound], [right], "eq", product)
        : right.LowerBound == right.UpperBound ? Sums.Compare([right.LowerBound], [left], "eq", product)
        : Sums.Magnitude(left) * Sums.Magnitude(right) < Limits.MaxValue ? left * right == product
        : new WideProduct(left, right, product);

    static Constraint Power(IntVar root, IntVar exponent, IntVar power) =>
        exponent is { LowerBound: 2, UpperBound: 2 } ? Product(root, root, power) : new Power(root, exponent, power);

    static Constraint Extremum(IntVar result, IntVar[] operands, Func<IEnumerable<Expr>, Expr> extremum) =>
        operands.Length == 0 ? Constraint.Any() : result == extremum(operands);

    static Constraint Element(IntVar index, IntVar[] options, IntVar result) =>
        options.Length == 0 ? Constraint.Any() : result == Expr.Element(options, index - 1);

    static Constraint Membership(IntVar variable, IntSet set)
    {
        var members = set.Intersect(IntSet.Range(variable.LowerBound, variable.UpperBound));
        return members.IsEmpty ? Constraint.Any() : new Membership(variable, members);
    }
}
