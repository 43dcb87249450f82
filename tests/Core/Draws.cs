using CpEngine.Testing;

namespace CpEngine.Tests;

/// <summary>Random expressions and formulas, shared by the tests of the laws and of whole solves.</summary>
static class Draws
{
    public static Constraint Compare(this Draw draw, Expr left, Expr right) => draw.Pick("<=", ">=", "<", ">", "==", "!=") switch
    {
        "<=" => left <= right,
        ">=" => left >= right,
        "<" => left < right,
        ">" => left > right,
        "==" => left == right,
        _ => left != right,
    };

    /// <summary>A weighted sum, in which a term may come twice.</summary>
    public static Expr Sum(this Draw draw, IReadOnlyList<Expr> terms, int maxCount = 3) =>
        Expr.Sum(draw.Many(1, maxCount, () => draw.Pick(1, -1, 2, -3, 0, 1) * draw.Pick(terms)));

    public static Constraint Comparison(this Draw draw, IReadOnlyList<Expr> terms) =>
        draw.Flag()
            ? draw.Compare(draw.Sum(terms), draw.Number(-3, 6))
            : draw.Compare(draw.Pick(terms), draw.Pick(terms) + draw.Number(-2, 2));

    public static Constraint Formula(this Draw draw, Func<Constraint> atom, int depth)
    {
        Constraint Part() => draw.Formula(atom, depth - 1);
        return (depth == 0 ? "atom" : draw.Pick("atom", "any", "all", "not", "implies", "count", "any")) switch
        {
            "atom" => atom(),
            "any" => Constraint.Any(draw.Many(0, 3, Part)),
            "all" => Constraint.All(draw.Many(0, 2, Part)),
            "not" => !Part(),
            "implies" => Part().Implies(Part()),
            _ => draw.Compare(Part().AsExpr() + Part().AsExpr(), 1),
        };
    }

    /// <summary>The starts, ends and lengths of intervals.</summary>
    public static IntVar[] Times(this IEnumerable<IntervalVar> tasks) =>
        [.. tasks.SelectMany(task => new[] { task.Start, task.End, task.Length })];
}
