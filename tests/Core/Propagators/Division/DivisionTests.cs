using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class DivisionTests
{
    [Fact]
    public void Quotient_obeys_the_laws() =>
        PropagatorLaws.All(draw => draw.Variable(-9, 9) / draw.Variable() == draw.Variable()).VerifySeeded(300);

    [Fact]
    public void Remainder_obeys_the_laws() =>
        PropagatorLaws.All(draw => draw.Variable(-9, 9) % draw.Variable() == draw.Variable()).VerifySeeded(300);

    [Fact]
    public void Both_obey_the_laws_with_shared_variables_and_constants() => PropagatorLaws.All(draw =>
    {
        IntVar[] terms = [.. draw.Variables(1, 2, -5, 6), draw.Number(-3, 3)];
        var (dividend, divisor) = (draw.Pick(terms), draw.Pick(terms));
        return draw.Compare(draw.Flag() ? dividend / divisor : dividend % divisor, draw.Pick(terms));
    }).VerifySeeded(300);

    [Fact]
    public void Wide_dividends_are_solved_by_propagation()
    {
        var model = new Model();
        var x = model.NewIntVar("x", -Limits.MaxValue, Limits.MaxValue);
        model.Add((x / 1_000_000_007 == -999_999) & (x % 1_000_000_007 == -5));

        Assert.Equal((-999_999 * 1_000_000_007L) - 5, Assert.Single(model.EnumerateSolutions())[x]);
    }
}
