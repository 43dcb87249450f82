using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class TableTests
{
    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(draw => Over(draw, draw.Variables(0, 4, -1, 3))).VerifySeeded(200);

    [Fact]
    public void Obeys_the_laws_with_repeated_columns() => PropagatorLaws.All(draw =>
    {
        var variables = draw.Variables(1, 2, -1, 3);
        return Over(draw, draw.Many(2, 3, () => draw.Pick(variables)));
    }).VerifySeeded();

    [Fact]
    public void Reaches_domain_consistency() =>
        PropagatorLaws.Reaches(Consistency.Domain, draw => Over(draw, draw.Variables(1, 3, -1, 3))).VerifySeeded(200);

    [Fact]
    public void A_row_of_another_length_is_refused()
    {
        var model = new Model();
        var error = Assert.Throws<ArgumentException>(() => model.AddTable([model.NewIntVar("x", 0, 1)], [[0], [1, 1]]));

        Assert.Contains("Row 1", error.Message, StringComparison.Ordinal);
    }

    static Table Over(Draw draw, IntVar[] columns) =>
        new(columns, draw.Many(0, 20, () => Array.ConvertAll(columns, _ => draw.Number(-1, 3))));
}
