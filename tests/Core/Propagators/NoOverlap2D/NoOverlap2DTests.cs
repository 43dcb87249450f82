using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class NoOverlap2DTests
{
    [Fact]
    public void Is_sound() =>
        PropagatorLaws.Only(Laws.Soundness, draw => new NoOverlap2D(Drawn(draw), draw.Flag())).VerifySeeded(40);

    [Fact]
    public void The_propagator_for_many_rectangles_obeys_the_laws() =>
        PropagatorLaws.All(draw => new WithoutBooleans(new(Drawn(draw), draw.Flag()))).VerifySeeded(40);

    [Fact]
    public void Every_tiling_is_found_once()
    {
        var model = new Model();
        model.AddNoOverlap2D([Rectangle(model, 2, 1, 3), Rectangle(model, 2, 1, 3), Rectangle(model, 1, 3, 3)]);

        Assert.Equal(12, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void Too_much_area_is_refuted_without_search()
    {
        var model = new Model();
        model.AddNoOverlap2D(Enumerable.Range(0, 26).Select(_ => Rectangle(model, 2, 2, 10)));

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void Many_rectangles_are_placed()
    {
        var model = new Model();
        model.AddNoOverlap2D(Enumerable.Range(0, 210).Select(i => Rectangle(model, 1 + (i % 3), 1 + (i % 4), 60)));

        Assert.NotNull(model.Solve(new() { Workers = 1, WorkLimit = 100_000_000 }).Best);
    }

    static (IntervalVar, IntervalVar) Rectangle(Model model, long width, long height, long side) =>
        (model.NewInterval("x", width, 0, side), model.NewInterval("y", height, 0, side));

    static (IntervalVar, IntervalVar)[] Drawn(Draw draw)
    {
        var features = draw.Pick(IntervalFeatures.All, IntervalFeatures.None, IntervalFeatures.VariableLength);
        return draw.Many(2, features == IntervalFeatures.None ? 4 : 3, () =>
            (draw.Interval(features, horizon: 3, maxLength: 2), draw.Interval(features, horizon: 3, maxLength: 2)));
    }

    sealed class WithoutBooleans(NoOverlap2D meaning) : Constraint(meaning.ScopeIntervals)
    {
        public override bool IsSatisfiedBy(Solution solution) => meaning.IsSatisfiedBy(solution);

        public override void Post(Setup setup) =>
            setup.Add(new LastWayApart([.. meaning.Rectangles.Select(one => new Box(one.X, one.Y))], meaning.IsStrict));
    }
}
