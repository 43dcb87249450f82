using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class CalendarConstraintTests
{
    static readonly WorkCalendar Office = WorkCalendar.Repeating(24, [(8, 12), (13, 17)]);
    static readonly SolveOptions Bounded = new() { Workers = 1, WorkLimit = 300_000_000 };

    [Fact]
    public void No_start_in_breaks_obeys_the_laws() =>
        PropagatorLaws.All(draw => new NoStartInBreaks(draw.Interval(horizon: 14), Calendar(draw))).VerifySeeded(100);

    [Fact]
    public void No_crossing_obeys_the_laws() =>
        PropagatorLaws.All(draw => new NoCrossingBreaks(draw.Interval(horizon: 14), Calendar(draw))).VerifySeeded(200);

    [Fact]
    public void Pausing_obeys_the_laws() => PropagatorLaws.All(draw =>
        new PauseOverBreaks(draw.Flag() ? draw.Interval(horizon: 12) : Elastic(draw), Calendar(draw), draw.Number(0, 4))).VerifySeeded(200);

    [Fact]
    public void Tasks_of_fixed_length_get_exact_bounds()
    {
        PropagatorLaws.Reaches(Consistency.Bounds, draw => new NoStartInBreaks(Fixed(draw), Calendar(draw))).VerifySeeded(50);
        PropagatorLaws.Reaches(Consistency.Bounds, draw => new NoCrossingBreaks(Fixed(draw), Calendar(draw))).VerifySeeded(50);

        static IntervalVar Fixed(Draw draw) => draw.Interval(IntervalFeatures.None, horizon: 14);
    }

    [Theory]
    [InlineData("start", 17)]
    [InlineData("cross", 35)]
    [InlineData("pause", 33)]
    public void Three_tasks_share_a_machine_without_a_horizon(string rule, long makespan)
    {
        var model = new Model();
        var tasks = Enumerable.Range(0, 3)
            .Select(i => rule == "pause" ? model.NewPausingInterval($"t{i}", 3, Office) : model.NewInterval($"t{i}", 3))
            .ToList();
        model.AddNoStartInBreaks(rule == "start" ? tasks : [], Office);
        model.AddNoCrossingBreaks(rule == "cross" ? tasks : [], Office);
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Max(tasks.Select(task => task.End)));

        var result = model.Solve(Bounded);

        Assert.Equal((SolveStatus.Optimal, makespan), (result.Status, result.Objectives[0].Value));
    }

    [Fact]
    public void A_shop_of_pausing_tasks_gets_a_first_schedule_that_uses_its_machines_at_once()
    {
        var (model, random) = (new Model(), new Random(1));
        var jobs = Enumerable.Range(0, 20)
            .Select(job => Enumerable.Range(0, 10).Select(machine => model.NewPausingInterval($"{job}.{machine}", 3, Office)).ToList())
            .ToList();
        foreach (var route in jobs.Select(job => job.OrderBy(_ => random.Next()).ToList()))
        {
            model.Add(Constraint.All(route.Zip(route.Skip(1), (first, next) => first.End <= next.Start)));
        }

        Enumerable.Range(0, 10).ToList().ForEach(machine => model.AddNoOverlap(jobs.Select(job => job[machine])));
        model.Minimize(Expr.Max(jobs.SelectMany(job => job).Select(task => task.End)));

        // One machine's own work takes 180 hours, and all the work in a row 1,800.
        Assert.InRange(model.Solve(Bounded with { SolutionLimit = 1 }).Objectives[0].Value.Value, 180, 450);
    }

    [Fact]
    public void A_task_longer_than_every_window_is_infeasible_at_once_or_absent()
    {
        var model = new Model();
        var optional = model.NewOptionalInterval("optional", 5);
        model.AddNoCrossingBreaks([optional], Office);
        Assert.False(model.Solve(Bounded).Best.IsPresent(optional));

        model.Add(optional.Presence);
        Assert.Equal(SolveStatus.Infeasible, model.Solve(Bounded).Status);
    }

    [Fact]
    public void A_task_stretches_over_the_night_however_late_it_is()
    {
        const long Midnight = 24 * 40_000_000_000_000;
        var model = new Model();
        var task = model.NewPausingInterval("paint", work: 6, Office, release: Midnight + 12);
        model.Minimize(task.End);
        var best = model.Solve(Bounded).Best;
        Assert.Equal((Midnight + 13, 21), (best[task.Start], best[task.Length]));
    }

    [Theory]
    [InlineData(6, SolveStatus.Infeasible)]
    [InlineData(7, SolveStatus.Optimal)]
    [InlineData(15, SolveStatus.Infeasible)]
    [InlineData(22, SolveStatus.Optimal)]
    public void A_length_that_no_start_gives_is_refuted_without_a_horizon(long length, SolveStatus status)
    {
        var model = new Model();
        model.Add(model.NewPausingInterval("paint", work: 6, Office).Length == length);
        Assert.Equal(status, model.Solve(Bounded).Status);
    }

    [Fact]
    public void A_task_of_length_zero_crosses_nothing()
    {
        var model = new Model();
        model.AddNoCrossingBreaks([model.NewInterval("mark", 0, deadline: 23)], Office);
        Assert.Equal(24, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void A_named_rule_is_reported_with_the_task_that_breaks_it()
    {
        var model = new Model();
        IntervalVar[] tasks = [model.NewInterval("cut", 2), model.NewInterval("weld", 2)];
        model.AddNoStartInBreaks(tasks, Office, "the day shift");
        model.AddNoCrossingBreaks(tasks, Office, "supervision");

        var violations = model.Check(new Assignment(model) { [tasks[0].Start] = 8, [tasks[1].Start] = 0 });

        Assert.Equal(
            ["the day shift for weld does not hold", "supervision for weld does not hold"],
            violations.Select(violation => violation.Description));
    }

    static IntervalVar Elastic(Draw draw) => draw.Model.NewElasticInterval(
        "task", draw.Number(0, 2), draw.Number(3, 10), draw.Number(-4, 3), draw.Number(6, 12), draw.Flag() ? draw.Boolean() : null);

    static WorkCalendar Calendar(Draw draw)
    {
        (long, long) Range(long latest) => draw.Number(0, latest) is var start ? (start, start + draw.Number(0, 4)) : default;
        var pattern = draw.Flag() ? WorkCalendar.Repeating(draw.Number(2, 7), draw.Many(0, 3, () => Range(6))) : WorkCalendar.AlwaysOpen;
        return pattern.WithBreaks(draw.Many(0, 3, () => Range(11)));
    }
}
