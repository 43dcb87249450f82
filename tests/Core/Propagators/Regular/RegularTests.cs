using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class RegularTests
{
    /// <summary>No 1 follows a 1, and each costs 3.</summary>
    static readonly Automaton Spaced = new(0, [0, 1], [(0, 0, 0, 0), (0, 1, 1, 3), (1, 0, 0, 0)]);

    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var variables = draw.Variables(0, 4, -1, 3);
        return new Regular(draw.Flag() ? variables : [.. variables, .. variables.Take(1)], Drawn(draw, ways: 2));
    }).VerifySeeded(50);

    [Fact]
    public void Obeys_the_laws_with_a_cost() => PropagatorLaws.All(draw =>
        new Regular(draw.Variables(0, 4, 0, 2), Drawn(draw, ways: 1), draw.Variable(-3, 7))).VerifySeeded(50);

    [Fact]
    public void Leaves_no_value_without_a_run() => PropagatorLaws.Reaches(
        Consistency.Domain, draw => new Regular(draw.Variables(1, 4, -1, 3), Drawn(draw, ways: 2))).VerifySeeded(40);

    [Fact]
    public void Every_accepted_sequence_is_found_once()
    {
        var model = new Model();
        model.AddRegular(Enumerable.Range(0, 10).Select(i => model.NewIntVar($"x{i}", -5, 1_000_000)), Spaced);

        Assert.Equal(144, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void The_cost_is_bounded_by_the_dearest_run()
    {
        var model = new Model();
        var cost = model.NewIntVar("cost", 0, 1000);
        model.AddRegular(Enumerable.Range(0, 61).Select(i => model.NewBoolVar($"x{i}")), Spaced, cost);
        model.Add(cost > 93);

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void Transitions_may_come_from_a_query_over_ints()
    {
        var all = Enumerable.Range(0, 2);

        Assert.Equal([(0, 0, 1, 0), (1, 1, 0, 0)], new Automaton(0, [0], all.Select(s => (s, s, 1 - s))).Transitions);
        Assert.Equal([(0, 5, 0, 7), (1, 5, 1, 7)], new Automaton(0, [0], all.Select(s => (s, 5, s, 7))).Transitions);
    }

    [Fact]
    public void A_cost_that_is_ambiguous_or_too_large_is_refused()
    {
        var error = Assert.Throws<ArgumentException>(() => new Regular([0], new(7, [7], [(7, 5, 7), (7, 5, 8)]), 0));

        Assert.StartsWith("State 7 has two transitions for the value 5", error.Message, StringComparison.Ordinal);
        Assert.Throws<OverflowException>(() => new Regular([0, 0], new(0, [0], [(0, 0, 0, long.MinValue)]), 0));
    }

    static Automaton Drawn(Draw draw, int ways) => new(
        0,
        draw.Many(1, 3, () => (int)draw.Number(0, 2)),
        from state in Enumerable.Range(0, 3)
        from value in Enumerable.Range(0, 3)
        from way in Enumerable.Range(0, ways)
        where draw.Number(0, 4) > 2 * way
        select (state, (long)value, (int)draw.Number(0, 2), draw.Number(-1, 2)));
}
