namespace CpEngine.Models.Tests.Common;

public sealed class SchedulingModelTests
{
    readonly JobShopModel shop = new(JobShopProblem.FromRows(
        [("gear", "saw", 1.5m), ("gear", "drill", 2), ("axle", "drill", 1), ("axle", "saw", 0.5m)]));

    static Schedule Valid => new()
    {
        Tasks = [new("gear #1", 0, 1.5m), new("gear #2", 1.5m, 3.5m), new("axle #1", 0, 1), new("axle #2", 1.5m, 2)],
    };

    [Fact]
    public async Task A_schedule_its_progress_and_its_history_are_in_the_users_units()
    {
        var news = new Recorder();

        var schedule = await shop.SolveAsync(progress: news);

        Assert.Equal(new ObjectiveValue("makespan", 3.5m, 3.5m) { IsTime = true }, Assert.Single(schedule.Objectives));
        Assert.Equal(new ScheduledTask("gear #2", 1.5m, 3.5m) { Machine = "drill", Group = "gear" }, schedule.Tasks[1]);
        Assert.Equal(schedule.Objectives[0], news[^1].Objectives[0]);
        Assert.Equal(new ProgressPoint(schedule.Elapsed, 3.5m, 3.5m), schedule.History[^1]);
    }

    [Fact]
    public void Side_constraints_and_objectives_of_the_users_own_take_effect()
    {
        shop.Model.Add(shop.Jobs[0][0].Start >= shop.Problem.Scale.ToInteger(2));
        shop.Model.ThenMinimize(shop.Jobs[1][1].End);

        Assert.Equal([("makespan", 5.5m), ("axle #2.End", 15)], shop.Solve().Objectives.Select(o => (o.Name, o.Value.Value)));
    }

    [Fact]
    public void An_infeasible_model_has_no_tasks_value_or_bound()
    {
        shop.Model.Add(shop.Jobs[0][1].End <= 20);

        var schedule = shop.Solve();

        Assert.Equal((SolveStatus.Infeasible, 0), (schedule.Status, schedule.Tasks.Length));
        Assert.Equal((null, null), (schedule.Objectives[0].Value, schedule.Objectives[0].Bound));
    }

    [Fact]
    public void Tasks_are_matched_by_name_in_any_order()
    {
        var reversed = new Schedule { Tasks = [.. Valid.Tasks.Reverse()] };

        Assert.Empty(shop.Check(reversed));
        Assert.Equal(15, shop.ToAssignment(reversed)[shop.Jobs[1][1].Start]);
    }

    [Theory]
    [InlineData(3, "axle #2", 1.5, 2.5, null, "Task 'axle #2' runs from 1.5 to 2.5, but should end at 2.")]
    [InlineData(3, "axle #2", 1.2, 1.7, null, "Tasks 'gear #1' and 'axle #2' overlap on machine 'saw' at 1.2.")]
    [InlineData(1, "gear #2", 1, 3, null, "Task 'gear #2' starts at 1, before 'gear #1' ends at 1.5.")]
    [InlineData(2, "axle #1", -1, 0, null, "Task 'axle #1' starts at -1, before its release at 0.")]
    [InlineData(2, "axle #1", 0, 1, "saw", "Task 'axle #1' is on machine 'saw', but belongs on 'drill'.")]
    [InlineData(2, "axle #1", 0.05, 1.05, null, "The time 0.05 of task 'axle #1' is not a multiple of the problem's unit, 0.1.")]
    [InlineData(2, "axle #1", 0, 1e18, null, "The time 1000000000000000000 of task 'axle #1' is out of range.")]
    [InlineData(2, "gear #1", 0, 1.5, null, "Task 'gear #1' appears twice.")]
    [InlineData(2, "wheel", 0, 1, null, "The problem has no task 'wheel'.")]
    public void A_broken_rule_is_named_and_the_schedule_still_guides(
        int at, string name, double start, double end, string? machine, string fault)
    {
        var broken = new Schedule { Tasks = Valid.Tasks.SetItem(at, new(name, (decimal)start, (decimal)end) { Machine = machine }) };

        Assert.Equal(fault, shop.Check(broken)[0]);
        Assert.Equal(3.5m, shop.Solve(new() { Start = shop.ToAssignment(broken), Workers = 1 }).Objectives[0].Value);
    }

    [Theory]
    [InlineData(SolveStatus.Feasible, "makespan", 3, 3, "The makespan is 3.5, not 3.")]
    [InlineData(SolveStatus.Feasible, "makespan", 3.5, 4, "The bound 4 on the makespan excludes")]
    [InlineData(SolveStatus.Optimal, "makespan", 3.5, 3, "The status is optimal, but")]
    [InlineData(SolveStatus.Infeasible, "makespan", 3.5, 3, "The status is infeasible")]
    [InlineData(SolveStatus.Feasible, "flow", 3.5, 3, "The model has no objective 'flow'.")]
    public void A_false_claim_is_named(SolveStatus status, string name, double value, double bound, string fault) => Assert.StartsWith(
        fault, Assert.Single(shop.Check(Valid with { Status = status, Objectives = [new(name, (decimal)value, (decimal)bound)] })));

    [Fact]
    public void A_long_history_is_thinned_but_keeps_both_ends()
    {
        var history = new ProgressHistory();
        ProgressPoint[] points = [.. Enumerable.Range(0, 10_001).Select(i => new ProgressPoint(TimeSpan.FromMilliseconds(i), -i, null))];
        Array.ForEach(points[..^1], history.Add);

        var kept = history.EndingWith(points[^1]);

        Assert.InRange(kept.Length, 400, 1000);
        Assert.Equal((points[0], points[^1]), (kept[0], kept[^1]));
    }

    sealed class Recorder : List<ScheduleProgress>, IProgress<ScheduleProgress>
    {
        public void Report(ScheduleProgress value) => Add(value);
    }
}
