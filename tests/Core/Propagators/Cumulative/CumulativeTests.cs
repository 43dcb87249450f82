using CpEngine.Propagators;

namespace CpEngine.Tests.Propagators;

public class CumulativeTests
{
    readonly Model model = new();

    [Fact]
    public void A_task_of_length_0_may_exceed_the_capacity()
    {
        model.AddCumulative([(Task(Range(0, 2), 0), 9)], 4);

        Assert.Equal(3, CountSolutions());
    }

    [Fact]
    public void Variable_lengths_of_0_take_nothing()
    {
        model.AddCumulative([(Task(0, 6000), 2), (Task(0, Range(0, 2)), 1), (Task(0, Range(0, 2)), 1)], 3);

        Assert.Equal(5, CountSolutions());
    }

    [Fact]
    public void A_demand_over_the_capacity_is_infeasible()
    {
        model.AddCumulative([(Task(Range(0, 3), 1), 4), (Task(Range(0, 3), 1), 4)], 3);

        Assert.Equal(SolveStatus.Infeasible, model.Solve().Status);
    }

    [Fact]
    public void A_demand_of_0_fits_anywhere()
    {
        model.AddCumulative([(Task(0, 3), 1), (Task(Range(0, 2), 1), Range(0, 1)), (Task(Range(0, 2), 2), 0)], 1);

        Assert.Equal(9, CountSolutions());
    }

    [Fact]
    public void A_cumulative_of_nothing_holds()
    {
        model.AddCumulative([], Range(-1, 0));

        Assert.Equal(2, CountSolutions());
    }

    [Fact]
    public void A_task_waits_out_a_very_long_closure_in_one_step()
    {
        const long Reopening = 1_000_000_000_000_000;
        IntervalVar[] tasks = [.. Enumerable.Range(0, 4).Select(index => model.NewInterval($"t{index}", 3))];
        var resource = model.AddCumulative(
            tasks, tasks.Select(_ => 1L << 40), StepFunction.Of((0, 1L << 40), (5, 0), (Reopening, 1L << 41)));
        model.Minimize(Expr.Max(tasks.Select(task => task.End)));

        var result = model.Solve(new() { Workers = 1, WorkLimit = 5_000_000 });

        Assert.Equal((SolveStatus.Optimal, Reopening + 6), (result.Status, result.Objectives[0].Value));
        Assert.Equal(0, resource.UsageIn(result.Best)[5]);
    }

    [Fact]
    public void A_variable_capacity_can_be_minimised()
    {
        var crew = Range(0, 100);
        model.AddCumulative([.. Enumerable.Range(1, 5).Select(demand => (Task(Range(0, 4), 2), (IntVar)demand))], crew);
        model.Minimize(crew);

        Assert.Equal(5, model.Solve(new() { Workers = 1 }).Objectives[0].Value);
    }

    [Fact]
    public void A_minimum_usage_keeps_a_window_staffed()
    {
        model.AddMinimumUsage([(Task(Range(0, 9), 3), 1), (Task(Range(0, 9), 2), 1)], from: 2, to: 7, minimum: 1);

        Assert.Equal(2, CountSolutions());
    }

    [Theory]
    [InlineData(CumulativeRules.None, false)]
    [InlineData(CumulativeRules.Overload, true)]
    [InlineData(CumulativeRules.EdgeFinding, true)]
    internal void The_energy_rules_see_an_overload_under_a_profile_without_search(CumulativeRules rules, bool isSeen)
    {
        var tasks = Enumerable.Range(0, 8).Select(_ => (Task(Range(0, 8), 2), (IntVar)1));
        model.Add(new Cumulative([.. tasks], StepFunction.Of((0, 2), (5, 1)), rules));

        Assert.Equal(isSeen, !Root().Propagate());
    }

    [Theory]
    [InlineData(CumulativeRules.None, 0)]
    [InlineData(CumulativeRules.EdgeFinding, 5)]
    internal void Edge_finding_delays_a_task_past_a_full_window(CumulativeRules rules, long earliest)
    {
        var late = Task(Range(0, 20), 7);
        var tasks = Enumerable.Range(0, 4).Select(_ => (Task(Range(0, 4), 2), (IntVar)1)).Append((late, 1));
        model.Add(new Cumulative([.. tasks], StepFunction.Of((0, 2), (3, 1)), rules));
        var state = Root();

        Assert.True(state.Propagate());
        Assert.Equal(earliest, state.Trail.Lower[late.Start.View.Side]);
    }

    [Fact]
    public void Tasks_that_cannot_run_together_get_a_no_overlap()
    {
        model.AddCumulative([.. Enumerable.Range(0, 6).Select(_ => (Task(Range(0, 9), 2), (IntVar)6))], 10);

        Assert.False(Root().Propagate());
    }

    [Fact]
    public void Mistakes_are_named_at_the_call()
    {
        var (weld, extra) = (model.NewInterval("weld", 2), model.NewElasticInterval("extra", 1, 3, presence: model.NewBoolVar("on")));

        Assert.Contains("'weld'", Assert.ThrowsAny<ArgumentException>(() => model.AddCumulative([(weld, -1)], 1)).Message);
        Assert.Contains("optional", Assert.ThrowsAny<ArgumentException>(() => model.AddCumulative([(weld, extra.Length)], 1)).Message);
        Assert.Contains(
            "-2 from time 4", Assert.ThrowsAny<ArgumentException>(() => model.AddCumulative([], StepFunction.Of((4, -2)))).Message);
        Assert.Contains("1 intervals, but 2", Assert.ThrowsAny<ArgumentException>(() => model.AddCumulative([weld], [1, 2], 1)).Message);
        Assert.Contains("from 5 to 4", Assert.ThrowsAny<ArgumentException>(() => model.AddMinimumUsage([], 5, 4, 1)).Message);
        Assert.Contains("another model", Assert.ThrowsAny<ArgumentException>(() => new Model().AddCumulative([(weld, 1)], 1)).Message);
    }

    IntVar Range(long min, long max) => model.NewIntVar("x", min, max);

    IntervalVar Task(IntVar start, IntVar length) => model.NewIntervalAt("task", start, length);

    int CountSolutions() => model.EnumerateSolutions().Count();

    Kernel.EngineState Root() => Tree.WorkerModel.Build(model.Snapshot(), new()).State;
}
