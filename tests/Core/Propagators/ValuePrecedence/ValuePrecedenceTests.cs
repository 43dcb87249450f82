using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class ValuePrecedenceTests
{
    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(Drawn).VerifySeeded(40);

    [Fact]
    public void Leaves_no_value_without_a_solution() =>
        PropagatorLaws.Reaches(Consistency.Domain, Drawn).VerifySeeded(40);

    [Fact]
    public void Every_partition_is_found_once()
    {
        var model = new Model();
        model.AddValuePrecedence(Enumerable.Range(0, 5).Select(i => model.NewIntVar($"x{i}", 0, 4)), [3, 1, 0, 4, 2]);

        Assert.Equal(52, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void A_repeated_value_is_refused() => Assert.StartsWith(
        "The value 1 is listed twice",
        Assert.Throws<ArgumentException>(() => new ValuePrecedence([0], [1, 2, 1])).Message,
        StringComparison.Ordinal);

    static Constraint Drawn(Draw draw) =>
        new ValuePrecedence(draw.Variables(0, 5, 0, 3), draw.Many(0, 6, () => draw.Number(0, 3)).Distinct());
}
