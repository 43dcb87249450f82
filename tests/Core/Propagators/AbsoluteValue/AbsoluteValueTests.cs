using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class AbsoluteValueTests
{
    [Fact]
    public void Obeys_the_laws() =>
        PropagatorLaws.All(draw => draw.Compare(Expr.Abs(draw.Variable(-5, 5)), draw.Variable())).VerifySeeded(200);

    [Fact]
    public void A_distance_against_a_constant_obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var distance = Expr.Abs(draw.Variable(-2, 3) - draw.Variable(-2, 3) + draw.Number(-1, 1));
        return draw.Flag() ? draw.Compare(distance, draw.Number(-1, 4)) : draw.Compare(draw.Number(-1, 4), distance);
    }).VerifySeeded(150);

    [Fact]
    public void Reaches_bounds_consistency() =>
        PropagatorLaws.Reaches(Consistency.Bounds, draw => Expr.Abs(draw.Variable(-5, 5)) == draw.Variable()).VerifySeeded(200);
}
