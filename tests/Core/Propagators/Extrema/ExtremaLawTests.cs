using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class ExtremaLawTests
{
    [Fact]
    public void Maximum_obeys_the_laws() => PropagatorLaws.All(draw => Expr.Max(draw.Variables(1, 3)) == draw.Variable()).VerifySeeded();

    [Fact]
    public void Nested_extrema_of_repeated_variables_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        Expr[] terms = [.. draw.Variables(1, 3), draw.Number(-1, 2)];
        return draw.Compare(Expr.Min(draw.Sum(terms), Expr.Max(draw.Many(1, 4, () => draw.Pick(terms)))), draw.Pick(terms));
    }).VerifySeeded(200);

    [Fact]
    public void Minimum_reaches_bounds_consistency() =>
        PropagatorLaws.Reaches(Consistency.Bounds, draw => Expr.Min(draw.Variables(1, 3)) == draw.Variable()).VerifySeeded();

    [Fact]
    public void Defaults_for_absent_intervals_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        var terms = draw.Intervals(1, 3, horizon: 5).Select(task => draw.Pick("start", "end", "length") switch
        {
            "start" => task.StartOr(draw.Number(-1, 6)),
            "end" => task.EndOr(draw.Number(-1, 6)),
            _ => task.LengthOr(draw.Number(0, 3)),
        });
        return draw.Compare(draw.Flag() ? Expr.Max(terms) : Expr.Sum(terms), draw.Variable(0, 6));
    }).VerifySeeded(200);
}
