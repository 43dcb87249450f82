using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class ReservoirTests
{
    static readonly SolveOptions Bounded = new() { Workers = 1, WorkLimit = 300_000_000 };

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void Events_at_variables_obey_the_laws(int orderLimit) => PropagatorLaws.All(draw =>
    {
        var times = draw.Variables(1, 4, min: -1, max: 3);
        return Random(draw, draw.Many(0, 5, () => draw.Pick(times) + draw.Number(0, 1)), orderLimit);
    }).VerifySeeded(120);

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void Events_of_intervals_obey_the_laws(int orderLimit) => PropagatorLaws.All(draw =>
    {
        IntVar[] times = [2, .. draw.Intervals(1, 3, horizon: 6).SelectMany(task => new[] { task.Start, task.End })];
        return Random(draw, draw.Many(1, 5, () => draw.Pick(times)), orderLimit);
    }).VerifySeeded(120);

    [Fact]
    public void Stock_may_be_drawn_at_the_moment_that_it_arrives()
    {
        var model = new Model();
        model.AddReservoir([(model.NewIntVar("p", 0, 2), +3), (model.NewIntVar("c", 0, 2), -2)], min: 0, max: 5);
        Assert.Equal(6, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void A_reservoir_without_events_holds()
    {
        var model = new Model();
        model.NewIntVar("x", 0, 1);
        model.AddReservoir([]);
        Assert.Equal(2, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void An_optional_supply_happens_only_if_it_is_needed()
    {
        var model = new Model();
        var (order, bake) = (model.NewOptionalInterval("order", 7), model.NewInterval("bake", 2));
        var flour = model.AddReservoir([(order.End, +5), (bake.Start, -3)], initial: 1);
        model.Minimize(bake.End);
        Assert.Equal([(7, 3)], flour.LevelsIn(model.Solve(Bounded).Best));
    }

    [Fact]
    public void A_supply_that_must_follow_its_draw_is_infeasible_without_a_horizon()
    {
        var model = new Model();
        var (mix, bake) = (model.NewInterval("mix", 1), model.NewInterval("bake", 2));
        model.Add(bake.End <= mix.Start);
        model.AddReservoir([(mix.End, +1), (bake.Start, -1)]);
        Assert.Equal(SolveStatus.Infeasible, model.Solve(Bounded).Status);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(150)]
    public void A_small_tank_between_two_machines_gets_a_schedule(int batches)
    {
        var (model, tank, _) = Tank(batches);
        Assert.All(tank.LevelsIn(model.Solve(Bounded).Best), step => Assert.InRange(step.Level, 0, 3));
    }

    [Fact]
    public void A_tank_is_optimised_without_a_horizon()
    {
        var (model, _, fills) = Tank(6);
        model.Minimize(Expr.Max(fills.Select(fill => fill.End)));
        var result = model.Solve(Bounded);
        Assert.Equal((SolveStatus.Optimal, 23), (result.Status, result.Objectives[0].Value));
    }

    [Fact]
    public void Mistakes_are_refused_when_they_are_made()
    {
        Assert.Throws<ArgumentException>(() => new Reservoir([], min: 1));
        Assert.Throws<OverflowException>(() => new Reservoir([(0, long.MaxValue)]));
    }

    static (Model Model, Reservoir Tank, List<IntervalVar> Fills) Tank(int batches)
    {
        var model = new Model();
        var mixes = Enumerable.Range(0, batches).Select(i => model.NewInterval($"mix{i}", 2 + (i % 3))).ToList();
        var fills = Enumerable.Range(0, batches).Select(i => model.NewInterval($"fill{i}", 4 - (i % 2))).ToList();
        model.AddNoOverlap(mixes);
        model.AddNoOverlap(fills);
        var tank = model.AddReservoir([.. mixes.Select(mix => (mix.End, +2L)), .. fills.Select(fill => (fill.Start, -2L))], max: 3);
        return (model, tank, fills);
    }

    static Reservoir Random(Draw draw, IntVar[] times, int orderLimit)
    {
        (IntVar, long)[] events = [.. times.Select(time => (time, draw.Number(-3, 3)))];
        var initial = draw.Number(-1, 2);
        return new Reservoir(events, initial - draw.Number(0, 3), draw.Flag() ? initial + draw.Number(0, 4) : null, initial)
        {
            OrderLimit = orderLimit,
        };
    }
}
