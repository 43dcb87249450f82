using CpEngine.Testing;

namespace CpEngine.Tests.Soundness;

/// <summary>Small inputs of the kinds that have broken other solvers. Those of one global constraint stand with its tests.</summary>
public class EdgeCaseTests
{
    readonly Model model = new();

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 2)]
    public void A_task_of_length_zero_falls_inside_another_unless_the_no_overlap_is_strict(bool isStrict, int expected)
    {
        model.Add(
            new NoOverlap([model.NewIntervalAt("long", 0, 4), model.NewIntervalAt("instant", model.NewIntVar("m", 0, 4), 0)], isStrict));

        AssertSolutions(expected);
    }

    [Fact]
    public void An_optional_task_without_room_is_absent()
    {
        var optional = model.NewOptionalInterval("optional", 2, release: 1, deadline: 3);
        model.AddNoOverlap([model.NewIntervalAt("fixed", 0, 5), optional]);

        Assert.False(AssertSolutions(1)[0].IsPresent(optional));
    }

    [Fact]
    public void A_conditional_global_binds_only_under_its_condition()
    {
        model.Add(
            model.NewBoolVar("b").Implies(new NoOverlap([model.NewInterval("x", 2, deadline: 4), model.NewInterval("y", 2, deadline: 4)])));

        AssertSolutions(11);
    }

    [Fact]
    public void Large_coefficients_do_not_round()
    {
        model.Add((1_000_000_000 * model.NewIntVar("x", 1, 3)) - model.NewIntVar("y", 1, 3) >= 3_000_000_000);

        AssertSolutions(0);
    }

    [Theory]
    [InlineData(2_147_483_640)]
    [InlineData(1_000_000_000_000_000)]
    public void Large_values_do_not_wrap(long least)
    {
        model.Add(model.NewIntVar("x", least, least + 1) > -100);

        AssertSolutions(2);
    }

    [Fact]
    public void Negative_domains_compare_rightly()
    {
        var (x, y) = (model.NewIntVar("x", -3, -1), model.NewIntVar("y", -2, 0));
        model.Add(x > y);

        var only = AssertSolutions(1)[0];
        Assert.Equal((-1, -2), (only[x], only[y]));
    }

    [Fact]
    public void Constraints_over_empty_lists_hold()
    {
        model.NewIntVar("x", 0, 1);
        model.AddNoOverlap([]);
        model.Add(new Cumulative([], 0));
        model.Add(Expr.Sum() == 0);
        model.Add(Constraint.All());

        AssertSolutions(2);
    }

    [Fact]
    public void An_implication_is_enumerated_without_repeats()
    {
        var (x, y, z) = (model.NewIntVar("x", 0, 2), model.NewIntVar("y", 0, 2), model.NewIntVar("z", 0, 2));
        model.Add(model.NewBoolVar("b").Implies(x + (2 * y) + (4 * z) == 6));

        AssertSolutions(30);
    }

    [Fact]
    public void An_enumeration_goes_on_after_a_restart()
    {
        IntVar[] queens = [.. Enumerable.Range(0, 8).Select(row => model.NewIntVar($"q{row}", 0, 7))];
        foreach (var (row, queen) in queens.Index())
        {
            for (var other = 0; other < row; other++)
            {
                model.Add((queen != queens[other]) & (queen + row != queens[other] + other) & (queen - row != queens[other] - other));
            }
        }

        var solutions = model.EnumerateSolutions();

        Assert.Equal((92, StopReason.Completed), (solutions.Count(), solutions.StopReason));
    }

    [Fact]
    public void Settling_alternatives_whose_opposites_do_not_filter_repeats_no_solution()
    {
        var task = model.NewInterval("task", 1, deadline: 2);
        var either = model.Add((new Cumulative([(task, 1)], 2) & new Cumulative([(task, 2)], 2)) | (task.Start >= 1));

        Assert.Equal(2, model.EnumerateSolutions(new() { Search = CpEngine.Search.SettleDisjunction(either) }).Count());
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("scaled")]
    [InlineData("either")]
    [InlineData("maximum")]
    public void A_cycle_on_wide_domains_is_infeasible_at_once(string kind)
    {
        var (x, y) = (model.NewIntVar("x", 0, 1_000_000_000_000_000), model.NewIntVar("y", 0, 1_000_000_000_000_000));
        model.Add(x < y);
        model.Add(kind switch
        {
            "plain" => y < x,
            "scaled" => 3 * y <= (3 * x) + 2,
            "either" => (y < x) | (y == x),
            _ => Expr.Max(y, 5) <= x,
        });

        Assert.Equal(SolveStatus.Infeasible, model.Solve(new() { Workers = 1, TimeLimit = TimeSpan.FromMinutes(1) }).Status);
    }

    [Fact]
    public void A_sum_built_term_by_term_is_solved()
    {
        Expr sum = 0;
        for (var i = 0; i < 100_000; i++)
        {
            sum += model.NewBoolVar($"b{i}");
        }

        model.Add(sum >= 100_000);

        Assert.Equal(100_000, model.Solve(new() { Workers = 1 }).Best[sum]);
    }

    [Fact]
    public void A_token_cancelled_before_the_call_gives_unknown()
    {
        model.NewIntVar("x", 0, 1);

        var result = model.Solve(cancellationToken: new CancellationToken(canceled: true));

        Assert.Equal((SolveStatus.Unknown, StopReason.Cancelled), (result.Status, result.StopReason));
    }

    List<Solution> AssertSolutions(int expected)
    {
        Assert.Equal(expected, BruteForce.Solutions(model).Count());
        Assert.Equal(expected, model.EnumerateSolutions(new() { Learning = false }).Count());
        Assert.Equal(expected > 0 ? SolveStatus.Optimal : SolveStatus.Infeasible, model.Solve().Status);
        List<Solution> solutions = [.. model.EnumerateSolutions()];
        Assert.Equal(expected, solutions.Count);
        return solutions;
    }
}
