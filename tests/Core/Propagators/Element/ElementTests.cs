using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class ElementTests
{
    [Fact]
    public void Over_constants_it_obeys_the_laws() => PropagatorLaws.All(OverConstants).VerifySeeded(200);

    [Fact]
    public void Over_constants_it_reaches_domain_consistency() =>
        PropagatorLaws.Reaches(Consistency.Domain, OverConstants).VerifySeeded(200);

    [Fact]
    public void Over_variables_it_obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        IntVar[] terms = [.. draw.Variables(1, 4, -1, 3), draw.Number(-1, 3)];
        return draw.Compare(Expr.Element(draw.Many(1, 4, () => draw.Pick(terms)), draw.Pick(terms)), draw.Pick(terms));
    }).VerifySeeded(300);

    [Fact]
    public void An_index_that_is_also_the_result_or_an_option_obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var (index, others) = (draw.Variable(-1, 3), draw.Variables(1, 2, -1, 3));
        Expr[] terms = [index, index + 1, 2 - index, .. others];
        return draw.Pick(terms) == Expr.Element(draw.Many(1, 4, () => draw.Pick(terms)), draw.Pick(terms[..3]));
    }).VerifySeeded(100);

    [Fact]
    public void An_index_that_is_the_result_loses_the_positions_that_do_not_point_to_themselves()
    {
        var model = new Model();
        IntVar[] parents =
            [.. Enumerable.Range(0, 5).Select(i => model.NewIntVar($"p{i}", [(i + 1) % 5, (i + 4) % 5]))];
        var root = model.NewIntVar("root", 0, 4);
        model.Add(root == Expr.Element(parents, root));

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void An_index_out_of_range_is_no_solution()
    {
        var model = new Model();
        model.Add(model.NewIntVar("y", 0, 9) == Expr.Element([4, 7, 4], model.NewIntVar("i", -2, 5)));

        Assert.Equal(3, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void An_index_that_is_cut_down_to_two_values_can_take_both()
    {
        var model = new Model();
        var x = model.NewIntVar("x", 0, 2);
        model.Add(Expr.Element([x, -1], x) <= x);

        Assert.Equal([0, 1], model.EnumerateSolutions().Select(solution => solution[x]).Order());
    }

    [Fact]
    public void A_wide_index_and_far_apart_values_cost_nothing()
    {
        const long Far = 1_000_000_000_000_000;
        var model = new Model();
        var value = model.NewIntVar("y", -Far, Far);
        model.Add(value == Expr.Element([Far, -Far, 5], model.NewIntVar("i", -Far, Far)));

        Assert.Equal([-Far, 5, Far], model.EnumerateSolutions().Select(solution => solution[value]).Order());
    }

    static Constraint OverConstants(Draw draw) =>
        Expr.Element(draw.Many(1, 5, () => draw.Number(-3, 4)), draw.Variable(-1, 5)) == draw.Variable();
}
