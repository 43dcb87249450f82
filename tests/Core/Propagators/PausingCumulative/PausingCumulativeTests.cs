using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class PausingCumulativeTests
{
    static readonly SolveOptions Bounded = new() { Workers = 1, WorkLimit = 30_000_000 };

    /// <summary>The energy rules skip turns, so a fixpoint is not promised.</summary>
    [Fact]
    public void It_obeys_the_laws() => PropagatorLaws.Only(Laws.Soundness, draw =>
    {
        WorkCalendar[] calendars = [Calendar(draw), Calendar(draw), WorkCalendar.AlwaysOpen];
        return new PausingCumulative(
            draw.Many(1, 3, () => (draw.Interval(horizon: 7, maxLength: 5), draw.Number(0, 2), draw.Pick(calendars))),
            Capacity(draw));
    }).VerifySeeded(30);

    [Fact]
    public void Two_calendars_obey_all_the_laws() => PropagatorLaws.All(draw => new PausingCumulative(
        draw.Many(2, 2, () => (draw.Interval(maxLength: 5), draw.Number(1, 2), Calendar(draw))),
        Capacity(draw))).VerifySeeded(40);

    [Fact]
    public void The_checker_counts_the_tasks_that_work_at_each_time()
    {
        var (model, capacity) = (new Model(), StepFunction.Of((0, 2), (3, 1), (5, 3)));
        (IntervalVar Task, long Demand, WorkCalendar Calendar)[] uses =
        [
            (model.NewElasticInterval("a", 1, 7, deadline: 7), 2, WorkCalendar.FromBreaks([(2, 5)])),
            (model.NewElasticInterval("b", 1, 7, deadline: 7), 1, WorkCalendar.Repeating(3, [(0, 1)])),
        ];
        var crew = new PausingCumulative(uses, capacity);
        Assert.All(BruteForce.Solutions(model), at => Assert.Equal(
            uses.All(use => use.Calendar.IsOpenAt(at[use.Task.Start]) && use.Calendar.IsOpenAt(at[use.Task.End] - 1))
            && Enumerable.Range(0, 7).All(time => capacity[time] >= uses
                .Where(use => at[use.Task.Start] <= time && time < at[use.Task.End] && use.Calendar.IsOpenAt(time))
                .Sum(use => use.Demand)),
            at.Satisfies(crew)));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3600, 20_000)]
    public void A_job_goes_on_when_its_crew_is_back(long hour, long today)
    {
        var (model, midnight) = (new Model(), today * 24 * hour);
        var shift = WorkCalendar.Repeating(24 * hour, [(8 * hour, 16 * hour)]);
        var crew = StepFunction.Of(Enumerable.Range(0, 5).Select(day => midnight + (day * 24 * hour))
            .SelectMany(day => new[] { (day + (8 * hour), 1L), (day + (16 * hour), 0L) }));
        var job = model.NewPausingInterval("job", 10 * hour, shift);
        model.AddPausingCumulative([(job, 1, shift)], crew);
        model.Minimize(job.End);
        Assert.Equal((SolveStatus.Optimal, midnight + (34 * hour)), Outcome(model));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3600, 20_000)]
    public void The_crew_does_another_job_during_a_pause(long hour, long today)
    {
        var (model, midnight) = (new Model(), today * 24 * hour);
        var days = WorkCalendar.Repeating(24 * hour, [(8 * hour, 16 * hour)]);
        var weld = model.NewPausingInterval("weld", 10 * hour, days, midnight);
        var paint = model.NewInterval("paint", 12 * hour, midnight);
        model.AddPausingCumulative([(weld, 1, days), (paint, 1, WorkCalendar.AlwaysOpen)], capacity: 1);
        model.Minimize(Expr.Max(weld.End, paint.End));
        Assert.Equal((SolveStatus.Optimal, midnight + (34 * hour)), Outcome(model));
    }

    [Fact]
    public void The_least_crew_is_that_of_the_busiest_shift()
    {
        var model = new Model();
        var (days, nights) = (WorkCalendar.Repeating(24, [(8, 16)]), WorkCalendar.Repeating(24, [(16, 24)]));
        var size = model.NewIntVar("size", 0, 1_000_000_000);
        var weld = model.NewPausingInterval("weld", 16, days, deadline: 48);
        var paint = model.NewPausingInterval("paint", 16, nights, deadline: 48);
        model.AddPausingCumulative([(weld, 3_000_000, days), (paint, 2_000_000, nights)], size);
        model.Minimize(size);
        Assert.Equal((SolveStatus.Optimal, 3_000_000), Outcome(model));
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        var weld = new Model().NewInterval("weld", 1);
        Assert.StartsWith("The demand of 'weld' is -1", Error(-1, WorkCalendar.AlwaysOpen));
        Assert.StartsWith("'weld' has no calendar", Error(1, null));

        string Error(long demand, WorkCalendar calendar) =>
            Assert.ThrowsAny<ArgumentException>(() => new PausingCumulative([(weld, demand, calendar)], 1)).Message;
    }

    static (SolveStatus, long?) Outcome(Model model) =>
        model.Solve(Bounded) is var result ? (result.Status, result.Objectives[0].Value) : default;

    static ResourceLimit Capacity(Draw draw) => draw.Pick("number", "steps", "variable") switch
    {
        "number" => draw.Number(1, 3),
        "steps" => draw.StepFunction(),
        _ => draw.Variable(-1, 4),
    };

    static WorkCalendar Calendar(Draw draw) => draw.Flag()
        ? WorkCalendar.Repeating(draw.Number(2, 4), [(draw.Number(0, 1), 2)])
        : WorkCalendar.FromBreaks(draw.Many(1, 2, () => draw.Number(1, 5)).Select(at => (at, at + 2)));
}
