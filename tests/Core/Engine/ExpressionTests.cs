namespace CpEngine.Tests.Engine;

public class ExpressionTests
{
    readonly Model model = new();

    [Fact]
    public void A_solution_gives_the_value_of_any_expression()
    {
        var (x, y) = (model.NewIntVar("x", -7, -7), model.NewIntVar("y", 2, 2));
        var best = model.Solve().Best!;

        Assert.Equal(-15, best[(3 * x) + y + 4]);
        Assert.Equal(-3, best[x / y]);
        Assert.Equal(-1, best[x % y]);
        Assert.Equal(14, best[Expr.Abs(x * y)]);
        Assert.Equal(30, best[Expr.Element([10L, 20, 30], y)]);
        Assert.Equal(1, best[(x < y).AsExpr()]);
        Assert.Equal(7, best[Expr.Max(-x, y)]);
        Assert.Throws<InvalidOperationException>(() => best[x / (y - 2)]);
        Assert.False(best.Satisfies(x / (y - 2) == 0));
    }

    [Fact]
    public void Deep_nesting_of_every_kind_needs_no_deep_stack()
    {
        var x = model.NewIntVar("x", 0, 3);
        Expr deep = x;
        Constraint formula = x >= 1;
        for (var i = 0; i < 20_000; i++)
        {
            deep = Expr.Max(deep, 1) + 0;
            formula = i % 2 == 0 ? formula & (x <= 3) : !(!formula & (x != 3));
        }

        model.Add(formula);
        model.Minimize(deep + x);
        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Optimal, 2), (result.Status, result.Objectives[0].Value));
        Assert.True(formula.ToString().Length < 500);
    }

    [Fact]
    public void Functions_of_functions_are_evaluated_once_at_each_level()
    {
        var x = model.NewIntVar("x", -3, 3);
        var nested = Enumerable.Range(0, 60).Aggregate((Expr)x, (inner, _) => Expr.Abs(inner));
        model.Maximize(nested - x);

        Assert.Equal(6, model.Solve(new() { Workers = 1 }).Objectives[0].Value);
    }

    [Fact]
    public void A_part_used_twice_at_each_level_is_not_written_out()
    {
        var x = model.NewIntVar("x", 0, 1);
        Expr doubled = x;
        for (var i = 0; i < 50; i++)
        {
            doubled += doubled;
        }

        model.Maximize(doubled);

        Assert.Equal(1L << 50, model.Solve().Objectives[0].Value);
    }

    [Fact]
    public void Arithmetic_that_could_overflow_is_refused_by_name()
    {
        var x = model.NewIntVar("x", 0, 1_000_000_000_000_000);

        var error = Assert.Throws<OverflowException>(() => model.Add(1_000_000 * x <= 5, "budget"));

        Assert.Contains("budget", error.Message);
    }

    [Fact]
    public void Weights_on_intervals_without_deadlines_are_no_overflow()
    {
        var tasks = Enumerable.Range(1, 4).Select(i => model.NewInterval($"t{i}", i)).ToArray();
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Sum(tasks.Select(task => 1_000_000 * task.End)));

        Assert.Equal(20_000_000, model.Solve().Objectives[0].Value);
    }

    [Fact]
    public void Mistakes_throw_at_the_call_that_made_them()
    {
        var (x, foreign) = (model.NewIntVar("x", 0, 1), new Model().NewIntVar("foreign", 0, 1));
        var optional = model.NewOptionalInterval("optional", 2);

        Assert.Contains("foreign", Assert.Throws<ArgumentException>(() => x <= foreign).Message);
        Assert.Contains("foreign", Assert.Throws<ArgumentException>(() => model.Add(foreign <= 0)).Message);
        Assert.Contains("empty", Assert.Throws<ArgumentException>(() => model.NewIntVar("empty", 1, 0)).Message);
        Assert.Contains("EndOr", Assert.Throws<ArgumentException>(() => Expr.Max(optional.End, 0)).Message);
        Assert.Contains("EndOr", Assert.Throws<ArgumentException>(() => model.Minimize(optional.End)).Message);
        Assert.Throws<ArgumentException>(() => Expr.Min());
        Assert.Throws<ArgumentOutOfRangeException>(() => model.NewInterval("negative", -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => model.Solve(new() { Workers = 0 }));
    }

    [Fact]
    public void Constraints_print_in_the_names_of_their_variables()
    {
        var (cut, weld, rush) = (model.NewInterval("cut", 3), model.NewInterval("weld", 5), model.NewBoolVar("rush"));

        Assert.Equal("cut.End <= weld.Start | !rush", ((cut.End <= weld.Start) | !rush).ToString());
        Assert.Equal("NoOverlap(cut, weld)", new NoOverlap([cut, weld]).ToString());
        Assert.Equal("2 * cut.Start - weld.Start", ((2 * cut.Start) - weld.Start).ToString());
    }
}
