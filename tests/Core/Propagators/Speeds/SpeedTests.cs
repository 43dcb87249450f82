using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class SpeedTests
{
    const long Now = 1_800_000_000;

    static readonly SolveOptions Bounded = new() { Workers = 1, WorkLimit = 30_000_000 };

    [Fact]
    public void It_obeys_the_laws() => PropagatorLaws.All(draw => new WorkAtSpeed(
        draw.Flag() ? draw.Interval() : Elastic(draw), Speed(draw), draw.Number(0, 7))).VerifySeeded(60);

    [Fact]
    public void A_task_that_slows_down_ends_later()
    {
        var model = new Model();
        var task = model.NewIntervalAtSpeed("task", work: 10 * 100, StepFunction.Of((0, 100), (4, 50)));
        model.Minimize(task.End);
        Assert.Equal((SolveStatus.Optimal, 16), Outcome(model));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3600)]
    public void Tasks_share_a_machine_that_stops_and_slows_without_a_horizon(long hour)
    {
        var model = new Model();
        var speed = StepFunction.Of((Now, 2), (Now + (2 * hour), 0), (Now + (5 * hour), 1));
        var tasks =
            Enumerable.Range(1, 3).Select(i => model.NewIntervalAtSpeed($"t{i}", 2 * i * hour, speed)).ToArray();
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Max(tasks.Select(task => task.End)));
        Assert.Equal((SolveStatus.Optimal, Now + (13 * hour)), Outcome(model));
    }

    [Theory]
    [InlineData(2999, null)]
    [InlineData(3000, Now)]
    [InlineData(4000, (2 * Now) - 2000)]
    [InlineData(6000, 2 * Now)]
    [InlineData(6001, null)]
    public void A_given_length_finds_its_start_at_once(long length, long? start)
    {
        var model = new Model();
        var task = model.NewIntervalAtSpeed("task", 6000, StepFunction.Of((Now, 2), (2 * Now, 1)));
        model.Add(task.Start + length == task.End);
        model.Minimize(task.Start);
        Assert.Equal((start is null ? SolveStatus.Infeasible : SolveStatus.Optimal, start), Outcome(model));
    }

    [Fact]
    public void A_task_that_cannot_finish_is_absent()
    {
        var model = new Model();
        var task =
            model.NewIntervalAtSpeed("task", 11, StepFunction.Of((0, 2), (5, 0)), presence: model.NewBoolVar("runs"));
        model.Maximize(task.Presence);
        Assert.Equal((SolveStatus.Optimal, 0), Outcome(model));
    }

    [Theory]
    [InlineData(-1, 1, "The work of 'cure' is -1")]
    [InlineData(1, -2, "The speed of 'cure' is negative: -2 from time 3")]
    [InlineData(1, 0, "The speed of 'cure' is always 0")]
    public void Bad_input_is_refused_with_its_cause(long work, long speed, string message)
    {
        var model = new Model();
        var error = Assert.ThrowsAny<ArgumentException>(
            () => model.NewIntervalAtSpeed("cure", work, StepFunction.Of((3, speed))));
        Assert.StartsWith(message, error.Message);
        Assert.Empty(model.Intervals);
    }

    static (SolveStatus, long?) Outcome(Model model) =>
        model.Solve(Bounded) is var result ? (result.Status, result.Objectives[0].Value) : default;

    static StepFunction Speed(Draw draw) =>
        draw.StepFunction() is { Max: > 0 } speed ? speed : StepFunction.Constant(2);

    static IntervalVar Elastic(Draw draw) => draw.Model.NewElasticInterval(
        "task",
        draw.Number(0, 2),
        draw.Number(3, 9),
        draw.Number(-2, 3),
        draw.Number(6, 11),
        draw.Flag() ? draw.Boolean() : null);
}
