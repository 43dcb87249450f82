namespace CpEngine;

/// <summary>1 where a constraint holds, and 0 elsewhere.</summary>
internal sealed class TruthExpr : Expr
{
    public TruthExpr(Constraint constraint)
    {
        Constraint = constraint;
        Children = [constraint];
        (Facts, UpperBound) = (NodeFacts.Of(Children), 1);
    }

    public Constraint Constraint { get; }

    internal override double Magnitude => 1;

    internal override IReadOnlyList<INode> Children { get; }

    internal override NodeValue Compute(Solution solution) => solution.Evaluate(Constraint);

    internal override (long Min, long Max) Range(Func<Expr, (long Min, long Max)> rangeOf) => (0, 1);
}
