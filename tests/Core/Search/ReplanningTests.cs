namespace CpEngine.Tests.Searching;

public class ReplanningTests
{
    [Fact]
    public void A_valid_start_comes_back_even_with_no_time()
    {
        var (model, _, makespan) = Shops.Random(10, 10, 1);
        var earlier = model.Solve(new() { SolutionLimit = 1 }).Best!;

        var result = model.Solve(new() { Start = earlier, TimeLimit = TimeSpan.Zero });

        Assert.Equal(earlier[makespan], result.Objectives[0].Value);
        Assert.Empty(result.StartViolations);
    }

    [Fact]
    public void A_partial_start_is_completed_as_given()
    {
        var (model, tasks, _) = Shops.Random(6, 6, 1);
        var start = new Assignment(model);
        start.Place(tasks[3], 1234);

        var result = model.Solve(new() { Start = start, SolutionLimit = 1, Workers = 1 });

        Assert.Equal(1234, result.Best![tasks[3].Start]);
        Assert.Empty(result.StartViolations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_start_that_a_delay_has_broken_is_shifted_right(int seed)
    {
        var (model, tasks, makespan) = Shops.Random(15, 15, seed);
        var earlier = model.Solve(new() { Workers = 1, WorkLimit = 10_000_000 }).Best!;
        Constraint[] delays = [.. tasks.Select(task => task.Start >= 5)];

        var result = model.Solve(new() { Start = earlier, Assumptions = delays, Workers = 1, WorkLimit = 1_000_000 });

        Assert.NotEmpty(result.StartViolations);
        Assert.InRange(result.Objectives[0].Value!.Value, 0, earlier[makespan] + 5);
    }

    [Fact]
    public void A_start_may_leave_an_optional_interval_out()
    {
        var model = new Model();
        var (repair, cleaning) = (model.NewInterval("repair", 5), model.NewOptionalInterval("cleaning", 2));
        model.Maximize(cleaning.Presence);
        var start = new Assignment(model);
        start.Place(repair, 480);
        start.SetAbsent(cleaning);

        var result = model.Solve(new() { Start = start, TimeLimit = TimeSpan.Zero });

        Assert.Empty(model.Check(start));
        Assert.Equal((480, false), (result.Best![repair.Start], result.Best.IsPresent(cleaning)));
        Assert.Contains("'repair' is not optional", Assert.Throws<ArgumentException>(() => start.SetAbsent(repair)).Message);
    }

    [Fact]
    public void An_invalid_start_is_reported_and_still_guides()
    {
        var model = new Model();
        var (a, b, c) = (model.NewInterval("a", 5), model.NewInterval("b", 5), model.NewInterval("c", 5));
        model.AddNoOverlap([a, b], "the press");
        var start = new Assignment(model) { [a.Start] = 10, [b.Start] = 12, [c.Start] = 77 };

        var result = model.Solve(new() { Start = start, Workers = 1 });

        Assert.Equal("the press does not hold", Assert.Single(result.StartViolations).Description);
        Assert.Equal(77, result.Best![c.Start]);
    }

    [Fact]
    public void A_solution_can_start_a_solve_of_the_model_once_it_has_grown()
    {
        var (model, tasks, _) = Shops.Random(5, 5, 1);
        var earlier = model.Solve().Best!;
        var extra = model.NewInterval("extra", 10);
        model.Add(tasks[0].End <= extra.Start);

        var result = model.Solve(new() { Start = earlier, SolutionLimit = 1, Workers = 1 });

        Assert.All(tasks, task => Assert.Equal(earlier[task.Start], result.Best![task.Start]));
    }

    [Fact]
    public void Assumptions_bind_one_solve_only()
    {
        var (model, tasks, _) = Shops.Random(5, 5, 1);
        var free = model.Solve().Objectives[0].Value;

        var pinned = model.Solve(new() { Assumptions = [tasks[0].Start == 1000] });

        Assert.Equal((SolveStatus.Optimal, 1000), (pinned.Status, pinned.Best![tasks[0].Start]));
        Assert.Equal(free, model.Solve().Objectives[0].Value);
    }

    [Fact]
    public void A_check_lists_every_violation()
    {
        var model = new Model();
        var (x, y, z) = (model.NewIntVar("x", 0, 5), model.NewIntVar("y", [1, 3]), model.NewIntVar("z", 0, 5));
        var order = model.Add(x < y);
        model.Add(z > x);

        var violations = model.Check(new(model) { [x] = 9, [y] = 2 });

        Assert.Equal(
            ["x is 9, which is outside 0..5", "y is 2, which is not one of its values", "z has no value", "x < y does not hold"],
            violations.Select(violation => violation.Description));
        Assert.Same(order, violations[^1].Constraint);
    }

    [Fact]
    public void Objectives_are_lexicographic()
    {
        var model = new Model();
        var (x, y) = (model.NewIntVar("x", 0, 100), model.NewIntVar("y", 0, 100));
        model.Add((3 * x) + (2 * y) <= 100);
        model.Maximize(Expr.Min(x, 20));
        model.ThenMaximize(y);
        model.ThenMinimize(x);

        var result = model.Solve();

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.All(result.Objectives, objective => Assert.Equal((20, 20), (objective.Value, objective.Bound)));
    }
}
