using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>How a call's last argument is tied to its constraint.</summary>
internal enum Form : byte
{
    /// <summary>Not at all: the constraint holds.</summary>
    Plain,

    /// <summary>It is true exactly when the constraint holds.</summary>
    Reified,

    /// <summary>If it is true, the constraint holds.</summary>
    HalfReified,

    /// <summary>If the constraint holds, it is true. No predicate is written so.</summary>
    Converse,
}

/// <summary>
/// A predicate's name, taken apart. Every predicate has a reified form (_reif) and a half-reified one (_imp).
/// </summary>
internal sealed class Signature
{
    readonly Form form;

    /// <summary>Some predicates are reified without saying so, if they have this many arguments.</summary>
    readonly int reifiedArity;

    public Signature(string name)
    {
        (Stem, form) = name.EndsWith("_reif", StringComparison.Ordinal) ? (name[..^"_reif".Length], Form.Reified)
            : name.EndsWith("_imp", StringComparison.Ordinal) ? (name[..^"_imp".Length], Form.HalfReified)
            : (name, Form.Plain);
        reifiedArity = Stem switch
        {
            "array_bool_or" or "array_bool_and" => 2,
            "bool_or" or "bool_and" or "bool_xor" => 3,
            _ => int.MaxValue,
        };
        Connective = Stem switch
        {
            "bool_clause" => new(IsAnd: false, TakesArrays: true, AreNegated: [false, true]),
            "array_bool_or" or "array_bool_and" => new(Stem == "array_bool_and", TakesArrays: true, [false]),
            "bool_or" or "bool_and" => new(Stem == "bool_and", TakesArrays: false, [false, false]),
            "bool_le" or "bool_lt" => new(Stem == "bool_lt", TakesArrays: false, [true, false]),
            "bool_ge" or "bool_gt" => new(Stem == "bool_gt", TakesArrays: false, [false, true]),
            _ => null,
        };
        IsComparison = Stem is "int_eq" or "int_ne" or "int_le" or "int_lt" or "int_ge" or "int_gt";
        IsSum = Stem is "int_lin_eq" or "int_lin_ne" or "int_lin_le" or "int_lin_lt" or "int_lin_ge" or "int_lin_gt";
        IsFormula = Connective is not null || IsComparison || IsSum
            || Stem is "set_in" or "bool_eq" or "bool_ne" or "bool_xor";
    }

    public string Stem { get; }

    /// <summary>Null unless it is an and or an or of its arguments.</summary>
    public Connective? Connective { get; }

    public bool IsComparison { get; }

    public bool IsSum { get; }

    /// <summary>Whether its constraint is plain logic or arithmetic, which may stand anywhere in a formula.</summary>
    public bool IsFormula { get; }

    public Form FormOf(ConstraintItem item) =>
        form == Form.Plain && item.Arguments.Length >= reifiedArity ? Form.Reified : form;
}

/// <summary>An and or an or of Booleans.</summary>
/// <param name="IsAnd">Which.</param>
/// <param name="TakesArrays">Whether each argument is an array of them, and not a single one.</param>
/// <param name="AreNegated">By argument, without the truth.</param>
internal sealed record Connective(bool IsAnd, bool TakesArrays, bool[] AreNegated);
