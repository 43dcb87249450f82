using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class StepSumTests
{
    const long Now = 1_800_000_000;

    static readonly SolveOptions Bounded = new() { Workers = 1, WorkLimit = 30_000_000 };

    [Fact]
    public void A_sum_over_a_task_obeys_the_laws() => PropagatorLaws.All(draw =>
        draw.Compare(Prices(draw).SumOver(draw.Interval(maxLength: 4)), draw.Variable(-4, 7))).VerifySeeded(60);

    [Fact]
    public void A_value_at_a_time_obeys_the_laws() => PropagatorLaws.All(draw => draw.Compare(
        draw.Pick("time", "task", "formula") switch
        {
            "time" => Prices(draw).At(draw.Variable(-1, 8)),
            "task" => Prices(draw).At(draw.Interval().End, ifAbsent: draw.Number(-1, 1)),
            _ => Prices(draw).At(draw.Variable(0, 8) / draw.Variable(0, 2)),
        },
        draw.Variable())).VerifySeeded(30);

    [Fact]
    public void A_task_of_fixed_length_gets_exact_bounds_under_a_budget() => PropagatorLaws.Reaches(
        Consistency.Bounds,
        draw => Prices(draw).SumOver(draw.Interval(IntervalFeatures.None)) <= draw.Variable(-4, 7)).VerifySeeded(30);

    [Fact]
    public void A_sum_is_that_of_the_values_at_each_time()
    {
        var (model, prices) = (new Model(), StepFunction.Of((-1, 4), (2, -3), (3, 0), (5, 7)));
        var task = model.NewElasticInterval("task", 0, 9, release: -3, deadline: 7);
        Assert.All(BruteForce.Solutions(model), solution =>
        {
            var times = Enumerable.Range((int)solution[task.Start], (int)solution[task.Length]);
            Assert.Equal(times.Sum(time => prices[time]), solution[prices.SumOver(task)]);
            Assert.Equal(prices[solution[task.End]], solution[prices.At(task.End)]);
        });
    }

    [Fact]
    public void A_task_waits_for_the_lower_price()
    {
        var model = new Model();
        model.Minimize(StepFunction.Of((0, 5), (3, 1)).SumOver(model.NewInterval("task", 2, deadline: 6)));
        Assert.Equal((SolveStatus.Optimal, 2), Outcome(model));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3600)]
    public void Tasks_share_the_cheap_hours_without_a_horizon(long hour)
    {
        var model = new Model();
        var prices = StepFunction.Of((Now, 9), (Now + (5 * hour), 2), (Now + (9 * hour), 7));
        var tasks = Enumerable.Range(1, 3).Select(i => model.NewInterval($"t{i}", i * hour, release: Now)).ToArray();
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Sum(tasks.Select(prices.SumOver)));
        Assert.Equal((SolveStatus.Optimal, ((4 * 2) + (2 * 7)) * hour), Outcome(model));
    }

    [Fact]
    public void An_elastic_task_grows_to_a_sum_at_once_or_never()
    {
        var model = new Model();
        var task = model.NewElasticInterval("charge");
        var gained = StepFunction.Of((Now, 1), (2 * Now, 3), (3 * Now, 0)).SumOver(task);
        model.Add(gained >= 4 * Now);
        model.Minimize(task.Length);
        Assert.Equal((SolveStatus.Optimal, 2 * Now), Outcome(model));

        model.Add(gained > 4 * Now);
        Assert.Equal(SolveStatus.Infeasible, model.Solve(Bounded).Status);
    }

    [Fact]
    public void An_absent_task_costs_nothing()
    {
        var model = new Model();
        var task = model.NewOptionalInterval("task", 2);
        model.Minimize(StepFunction.Of((0, 5)).SumOver(task) + StepFunction.Of((0, 4)).At(task.Start, ifAbsent: 13));
        Assert.Equal((SolveStatus.Optimal, 13), Outcome(model));
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        var task = new Model().NewOptionalInterval("weld", 2);
        Assert.Contains("weld", Assert.Throws<ArgumentException>(() => StepFunction.Of((0, 1)).At(task.Start)).Message);
        var (beyond, huge) = (StepFunction.Of((7, long.MaxValue)), StepFunction.Of((0, Limits.MaxValue)));
        Assert.Contains("at time 7", Assert.Throws<OverflowException>(() => beyond.SumOver(task)).Message);
        Assert.Throws<OverflowException>(() => task.Model.Minimize(huge.SumOver(task)));
    }

    static (SolveStatus, long?) Outcome(Model model) =>
        model.Solve(Bounded) is var result ? (result.Status, result.Objectives[0].Value) : default;

    static StepFunction Prices(Draw draw) => draw.StepFunction(draw.Pick(0, -2), 3);
}
