using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class GlobalCardinalityTests
{
    [Fact]
    public void Obeys_the_laws_with_ranges() => PropagatorLaws.All(WithRanges).VerifySeeded(50);

    [Fact]
    public void Obeys_the_laws_with_variable_counts() => PropagatorLaws.All(draw =>
    {
        var items = draw.Variables(0, 4, 0, 3);
        Expr Count() => items.Length > 0 && draw.Number(0, 4) == 0 ? items[0] : draw.Variable(0, 2);
        return new GlobalCardinality(items, [.. Values(draw).Select(value => (value, Count()))], draw.Flag());
    }).VerifySeeded(40);

    [Fact]
    public void Leaves_no_listed_value_without_a_solution() => PropagatorLaws.Reaches(Consistency.Domain, draw =>
        new GlobalCardinality(draw.Variables(3, 5, 0, 3), [.. Enumerable.Range(0, 4).Select(v => Range(draw, v))]))
        .VerifySeeded(40);

    [Fact]
    public void Too_many_items_for_some_of_the_values_are_refuted_without_search()
    {
        var model = new Model();
        IntVar[] items = [.. Enumerable.Range(0, 40).Select(i => model.NewIntVar($"x{i}", 0, i <= 30 ? 9 : 19))];
        model.AddGlobalCardinality(items, Enumerable.Range(0, 20).Select(value => new ValueCount(value, 0, 3)));

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void Every_arrangement_is_found_once()
    {
        var model = new Model();
        IntVar[] items = [.. Enumerable.Range(0, 5).Select(i => model.NewIntVar($"x{i}", 0, 1_000_000_000))];
        model.AddGlobalCardinality(items, [(7, 2, 2), (8, 1, long.MaxValue), (9, long.MinValue, 1)], isClosed: true);

        Assert.Equal(40, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void A_repeated_value_and_an_empty_range_are_refused()
    {
        var repeated = Assert.Throws<ArgumentException>(() => new GlobalCardinality([0], [(4, 1), (4, 1)]));
        var empty = Assert.Throws<ArgumentException>(() => new GlobalCardinality([0], [(4, 2, 1)]));

        Assert.All(
            [repeated, empty], error => Assert.StartsWith("The value 4", error.Message, StringComparison.Ordinal));
    }

    static Constraint WithRanges(Draw draw) => new GlobalCardinality(
        draw.Variables(0, 5, 0, 4), [.. Values(draw).Select(value => Range(draw, value))], draw.Number(0, 3) == 0);

    static long[] Values(Draw draw) => [.. draw.Many(0, 7, () => draw.Number(0, 3)).Distinct()];

    static ValueCount Range(Draw draw, long value)
    {
        var least = draw.Number(0, 3) / 2;
        return (value, least, Math.Max(1, least + draw.Number(0, 2)));
    }
}
