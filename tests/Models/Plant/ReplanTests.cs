using static CpEngine.Models.Tests.PlantCases;

namespace CpEngine.Models.Tests;

public class ReplanTests
{
    static readonly PlantResource Saw = new("saw");
    static readonly PlantResource Press = new("press") { Setups = [new("red", "blue", 2), new("blue", "red", 2)] };
    static readonly PlantJob[] Orders = [Order("A", "red", 7), Order("B", "blue", 13), Order("C", "blue", 17)];

    /// <summary>The saw cuts from 0 to 9. The press bends A from 3 to 7, B from 9 to 13 and C from 13 to 17.</summary>
    static readonly Schedule Plan = Best(new([Saw, Press], Orders, objective: new() { Completion = 1, Tardiness = 9 }));

    static PlantJob Order(string name, string colour, int due) =>
        new(name) { Due = due, Steps = [new("cut", 3, "saw"), new("bend", 4, "press") { Family = colour }] };

    [Fact]
    public void Nothing_moves_if_nothing_has_changed_whenever_it_is_asked()
    {
        for (var now = 0; now < 20; now++)
        {
            var plan = Best(new PlantProblem([Saw, Press], Orders).Replan(Plan, now));

            Assert.Empty(plan.Moves);
            Assert.Equal(Plan.Tasks.Select(task => task.Due), plan.Tasks.Select(task => task.Due));
            Assert.Equal(Plan.Setups.ToArray(), plan.Setups.ToArray());
        }
    }

    [Fact]
    public void A_task_s_own_machine_overrules_the_one_on_which_the_plan_began_it()
    {
        PlantTask task = new("cut", new PlantMode(4, "saw"), new(6, "press"));
        var plan = Best(new([Saw, Press], tasks: [task]));

        var moved = Best(new PlantProblem([Saw, Press], tasks: [task with { Machine = "press" }]).Replan(plan, now: 1));

        Assert.Equal(("press", (0, 6)), (moved.Tasks[0].Machine, moved.Times("cut")));
    }

    [Fact]
    public void A_begun_task_keeps_its_mode_when_it_is_given_another()
    {
        var problem = new PlantProblem([Saw, Press], tasks: [new("cut", 4, "saw")]);
        var begun = problem.Replan(Best(problem), now: 1).Tasks[0];

        var plan = Best(new([Saw, Press], tasks: [begun with { Modes = [new(2, "press"), .. begun.Modes] }], now: 1));

        Assert.Equal("saw", plan.Tasks[0].Machine);
    }

    [Fact]
    public void A_breakdown_stretches_what_has_begun_and_moves_the_rest()
    {
        var broken = new PlantProblem([Saw, Press with { Breaks = [new(10, 15)] }], Orders);

        var plan = Best(broken.Replan(Plan, now: 10));

        Assert.Equal((9, 18), plan.Times("B bend"));
        Assert.Equal(new("C bend", 13, 18, "press", "press"), Assert.Single(plan.Moves));
        Assert.Equal(5 + 5 + 0.05m, plan.Cost());
    }

    [Theory]
    [InlineData(0.01, 13)]
    [InlineData(100, 17)]
    public void A_rush_order_goes_first_if_that_is_worth_the_moves(decimal moveCost, int start)
    {
        PlantJob rush = new("R") { Due = 0, Weight = 5, Steps = [new("bend", 1, "press") { Family = "blue" }] };

        var plan = Best(new PlantProblem([Saw, Press], [.. Orders, rush]).Replan(Plan, now: 10, moveCost));

        Assert.Equal(start, plan.Task("R bend").Start);
    }

    [Fact]
    public void A_setup_cannot_be_put_in_the_past_or_taken_back()
    {
        PlantJob rush = new("R") { Due = 0, Weight = 99, Steps = [new("bend", 1, "press") { Family = "red" }] };
        var changed = new PlantProblem([Saw, Press], [.. Orders, rush]);

        Assert.Equal(7, Best(changed.Replan(Plan, now: 7)).Task("R bend").Start);
        Assert.Equal(11, Best(changed.Replan(Plan, now: 8)).Task("R bend").Start);
        Assert.Equal(32, Best(changed.Replan(Plan, now: 30)).Task("R bend").Start);
    }

    [Fact]
    public void A_replan_can_be_replanned_in_the_middle_of_a_second_setup()
    {
        PlantJob rush = new("R") { Due = 0, Weight = 99, Steps = [new("bend", 1, "press") { Family = "red" }] };
        var changed = new PlantProblem([Saw, Press], [.. Orders, rush]);
        var plan = Best(changed.Replan(Plan, now: 8));

        for (var now = 9; now < 15; now++)
        {
            plan = Best(changed.Replan(plan, now));

            Assert.Empty(plan.Moves);
        }
    }

    [Theory]
    [InlineData(1, "new")]
    [InlineData(9, "old")]
    public void Another_machine_has_a_price(int switchCost, string machine)
    {
        var plan = Best(new([new("old")], tasks: [new("cut", 5, "old")]));
        var changed = new PlantProblem(
            [new("new"), new("old")], tasks: [new("cut", new PlantMode(2, "new"), new(5, "old"))]);

        Assert.Equal(machine, Best(changed.Replan(plan, 0, switchCost: switchCost)).Task("cut").Machine);
    }

    [Fact]
    public void The_last_plan_is_a_start_that_needs_no_search()
    {
        var model = new PlantModel(new([Saw, Press], Orders, objective: new() { Setup = 1, Tardiness = 1 }));

        var plan = model.Solve(OneWorker with { Start = model.ToAssignment(Plan), TimeLimit = TimeSpan.Zero });

        Assert.Equal(2, plan.Cost());
    }

    [Fact]
    public void A_pinned_task_that_holds_has_let_go_when_the_plan_said()
    {
        var problem = new PlantProblem(
            [Saw], tasks: [new("a", 2, "saw") { Start = 0, Holds = true }, new("b", 3, "saw")]);

        var plan = Best(problem.Replan(Best(problem), now: 3));

        Assert.Equal([(0, 2), (2, 5)], plan.Tasks.Select(task => (task.Start, task.End)));
    }

    [Fact]
    public void A_task_cannot_have_begun_on_a_machine_that_it_has_lost()
    {
        var changed = new PlantProblem([Press], tasks: [new("A cut", 3, "press")]);

        Assert.Equal(
            "Task 'A cut' has begun on 'saw', which none of its modes uses any more.",
            Assert.Throws<InvalidProblemException>(() => changed.Replan(Plan, 1)).Message);
    }
}
