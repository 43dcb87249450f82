using CpEngine.Extending;

namespace CpEngine;

internal enum Relation : byte
{
    AtMost,
    AtLeast,
    Below,
    Above,
    Equal,
    Different,
}

/// <summary>Two expressions and how they must compare.</summary>
internal sealed class Comparison : Constraint
{
    public Comparison(Expr left, Relation relation, Expr right)
        : base(NodeFacts.Of(left, right)) =>
        (Left, Relation, Right) = Facts.Owner?.Views is { } views
            ? (views.Of(left), relation, views.Of(right))
            : (left, relation, right);

    public Expr Left { get; }

    public Expr Right { get; }

    public Relation Relation { get; }

    internal override Expr[] Operands => [Left, Right];

    internal override Few<INode> Children => new(Left, Right);

    public override bool IsSatisfiedBy(Solution solution) => Holds(solution[Left], solution[Right]);

    public bool Holds(long left, long right) => Relation switch
    {
        Relation.AtMost => left <= right,
        Relation.AtLeast => left >= right,
        Relation.Below => left < right,
        Relation.Above => left > right,
        Relation.Equal => left == right,
        _ => left != right,
    };

    public override void Post(Setup setup) => setup.Post(this);

    public override Constraint Negate() => Relation switch
    {
        Relation.AtMost => Left > Right,
        Relation.AtLeast => Left < Right,
        Relation.Below => Left >= Right,
        Relation.Above => Left <= Right,
        Relation.Equal => Left != Right,
        _ => Left == Right,
    };

    /// <summary>The comparison as "form + slack ≤ 0", or as "form = 0" or "form ≠ 0" with a slack of 0.</summary>
    public (LinearForm Form, long Slack) Normalize() =>
        (Relation is Relation.AtLeast or Relation.Above ? LinearForm.Of(Right, Left) : LinearForm.Of(Left, Right),
        Relation is Relation.Below or Relation.Above ? 1 : 0);

    public override Constraint Restate(Excerpt excerpt) =>
        new Comparison(excerpt.Of(Left), Relation, excerpt.Of(Right));

    internal override NodeValue Compute(Solution solution)
    {
        var (left, right) = (ValueOf(Left), ValueOf(Right));
        var holds = left.IsAbsent || right.IsAbsent
            || (!left.IsUndefined && !right.IsUndefined && Holds(left.Number, right.Number));
        return new(holds ? 1 : 0);

        NodeValue ValueOf(Expr side) => side is IntVar variable ? variable.Compute(solution) : solution.Evaluate(side);
    }
}
