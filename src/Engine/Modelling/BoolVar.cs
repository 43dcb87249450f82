using CpEngine.Extending;

namespace CpEngine;

/// <summary>A Boolean variable. It counts as 0 or 1 in arithmetic, and as the constraint "it is true" in logic.</summary>
public sealed class BoolVar : IntVar
{
    internal BoolVar(VariableInfo? info, bool isNegated, long offset)
        : base(info, isNegated, offset)
    {
    }

    /// <summary>The constant true.</summary>
    public static BoolVar True { get; } = new(null, false, 1);

    /// <summary>The constant false.</summary>
    public static BoolVar False { get; } = new(null, false, 0);

    /// <summary>The constraint that the variable is true.</summary>
    public static implicit operator Constraint(BoolVar variable) => new Comparison(variable, Relation.AtLeast, True);

    /// <summary>The literal that the variable is true.</summary>
    public static implicit operator Literal(BoolVar variable) => variable.AtLeast(1);

    /// <summary>The opposite.</summary>
    public static BoolVar operator !(BoolVar variable) => new(variable.Info, !variable.IsNegated, 1 - variable.Offset);

    /// <summary>The constraint that both are true.</summary>
    public static Constraint operator &(BoolVar left, BoolVar right) => Constraint.All(left, right);

    /// <summary>The constraint that at least one is true.</summary>
    public static Constraint operator |(BoolVar left, BoolVar right) => Constraint.Any(left, right);

    /// <summary>The constraint that <paramref name="consequence"/> holds whenever this variable is true.</summary>
    public Constraint Implies(Constraint consequence) => new Junction(isAll: false, !this, consequence);
}
