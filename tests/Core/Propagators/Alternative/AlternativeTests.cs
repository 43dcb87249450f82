using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class AlternativeTests
{
    [Fact]
    public void Alternative_obeys_the_laws_on_intervals_of_every_kind() =>
        PropagatorLaws.All(draw => new Alternative(draw.Interval(horizon: 5), draw.Intervals(0, 3, horizon: 5))).VerifySeeded(80);

    [Fact]
    public void Alternative_obeys_the_laws_where_it_has_solutions() =>
        PropagatorLaws.All(draw => new Alternative(Parent(draw, draw.Number(2, 3)), Optionals(draw))).VerifySeeded(30);

    [Fact]
    public void Span_obeys_the_laws_on_intervals_of_every_kind() =>
        PropagatorLaws.All(draw => new IntervalSpan(draw.Interval(horizon: 5), draw.Intervals(0, 3, horizon: 5))).VerifySeeded(80);

    [Fact]
    public void Span_obeys_the_laws_where_it_has_solutions() =>
        PropagatorLaws.All(draw => new IntervalSpan(Parent(draw, draw.Number(2, 6)), Optionals(draw))).VerifySeeded(30);

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void Exactly_one_option_is_chosen(int count)
    {
        var model = new Model();
        var task = model.NewElasticInterval("task", deadline: count);
        var options = Enumerable.Range(1, count).Select(length => model.NewOptionalInterval($"{length}", length, deadline: count)).ToList();
        var alternative = model.AddAlternative(task, options);
        model.Add(task.Length >= 2);
        model.Minimize(task.End - Expr.Sum(options.Select(option => 100 * option.Presence)));

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Optimal, 1, 2), (result.Status, alternative.ChoiceIn(result.Best), result.Best[task.End]));
    }

    [Fact]
    public void A_span_covers_the_parts_that_are_present_and_needs_no_horizon()
    {
        var model = new Model();
        var (first, last, skipped) =
            (model.NewInterval("a", 2, 3, 5), model.NewInterval("b", 4, 10), model.NewOptionalInterval("c", 1, 50));
        var project = model.NewElasticInterval("project");
        model.AddSpan(project, [first, last, skipped]);
        model.Minimize(project.Length);

        var best = model.Solve(new() { Workers = 1 }).Best;

        Assert.Equal((3, 14, false), (best[project.Start], best[project.End], best.IsPresent(skipped)));
    }

    [Fact]
    public void With_no_children_the_parent_is_absent()
    {
        var model = new Model();
        var (task, project) = (model.NewOptionalInterval("task", 1, deadline: 3), model.NewOptionalInterval("project", 1, deadline: 3));
        model.AddAlternative(task, []);
        model.AddSpan(project, []);
        model.Maximize(task.Presence + project.Presence);

        Assert.Equal(0, model.Solve(new() { Workers = 1 }).Best[task.Presence + project.Presence]);
    }

    static IntervalVar Parent(Draw draw, long longest) =>
        draw.Model.NewElasticInterval("parent", draw.Number(1, 2), longest, draw.Number(0, 1), 6, draw.Flag() ? draw.Boolean() : null);

    static IntervalVar[] Optionals(Draw draw) => draw.Many(1, 3, () => draw.Model.NewElasticInterval(
        $"t{draw.Model.Intervals.Count}", 2, draw.Pick(2L, 2, 3), draw.Number(0, 3), draw.Number(5, 7), draw.Boolean()));
}
