using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class AbsoluteValueTests
{
    [Fact]
    public void Obeys_the_laws() =>
        PropagatorLaws.All(draw => draw.Compare(Expr.Abs(draw.Variable(-5, 5)), draw.Variable())).VerifySeeded(200);

    [Fact]
    public void Reaches_bounds_consistency() =>
        PropagatorLaws.Reaches(Consistency.Bounds, draw => Expr.Abs(draw.Variable(-5, 5)) == draw.Variable()).VerifySeeded(200);
}
