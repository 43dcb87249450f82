using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class ProductTests
{
    [Fact]
    public void Obeys_the_laws() =>
        PropagatorLaws.All(draw => draw.Variable() * draw.Variable() == draw.Variable(-9, 12)).VerifySeeded(300);

    [Fact]
    public void Obeys_the_laws_with_shared_variables() => PropagatorLaws.All(draw =>
    {
        var (x, y) = (draw.Variable(), draw.Variable(-9, 12));
        return draw.Compare(x * draw.Pick(x, -x, x + 1, y), draw.Pick(x, y));
    }).VerifySeeded(300);

    [Fact]
    public void A_square_reaches_bounds_consistency() => PropagatorLaws.Reaches(Consistency.Bounds, draw =>
    {
        var x = draw.Variable(-5, 5);
        return x * x == draw.Variable(-2, 20);
    }).VerifySeeded();

    [Fact]
    public void Large_roots_are_exact()
    {
        var model = new Model();
        var x = model.NewIntVar("x", -1_000_000_000, 1_000_000_000);
        model.Add(x * x == 999_999_999L * 999_999_999);

        Assert.Equal([-999_999_999, 999_999_999], model.EnumerateSolutions().Select(solution => solution[x]).Order());
    }
}
