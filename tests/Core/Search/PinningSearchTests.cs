using CpEngine.Neighbourhoods;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Tests;

public class PinningSearchTests
{
    [Fact]
    public void The_decisions_of_a_route_are_its_successors_and_not_its_times()
    {
        var model = Route(stops: 10);
        var first = model.Solve(new() { Workers = 1, SolutionLimit = 1 });
        var ranking = new Ranking(model.Snapshot().Objectives, []);
        var standing = Standing.Initial(ranking).With(ranking.Rank(first.Best));
        var search = new TreeSearch(WorkerModel.Build(model.Snapshot(), new()), new(), new(1));

        var decisions = Decisions.Of(model.Snapshot().ReadStructure(new()), search, standing);

        Assert.Equal(Enumerable.Range(0, 10).Select(i => $"next{i}"), decisions.Select(variable => variable.Name));
    }

    [Fact]
    public void It_improves_a_route_that_is_written_with_arrival_times()
    {
        var result = Route(stops: 40).Solve(new() { Workers = 1, WorkLimit = 45_000_000 });

        Assert.Contains(result.Statistics.Strategies, one => one is { Name: "pinning search", Solutions: > 0 });
    }

    [Fact]
    public void A_model_with_tasks_gives_it_no_turn()
    {
        var (random, model) = (new Random(1), new Model());
        IntervalVar[] tasks = [.. Enumerable.Range(0, 30).Select(i => model.NewInterval($"t{i}", random.Next(1, 20)))];
        model.AddCumulative(tasks.Select(task => (task, random.Next(1, 4))), 5);
        model.Minimize(Expr.Sum(tasks.Select(task => task.End)));
        var result = model.Solve(new() { Workers = 1, WorkLimit = 2_000_000 });

        Assert.DoesNotContain(result.Statistics.Strategies, one => one is { Name: "pinning search", Work: > 0 });
    }

    static Model Route(int stops)
    {
        var (random, model) = (new Random(1), new Model());
        var points = Array.ConvertAll(new int[stops], _ => (X: random.Next(100), Y: random.Next(100)));
        IntVar[] next = [.. Enumerable.Range(0, stops).Select(i => model.NewIntVar($"next{i}", 0, stops - 1))];
        IntVar[] arrival = [.. Enumerable.Range(0, stops).Select(i => model.NewIntVar($"at{i}", 0, 200 * stops))];
        model.AddCircuit(next);
        foreach (var (stop, (x, y)) in points.Index())
        {
            var drive = Expr.Element([.. points.Select(to => Math.Abs(to.X - x) + Math.Abs(to.Y - y))], next[stop]);
            model.Add(Expr.Element(arrival, next[stop]) >= (stop == 0 ? drive : arrival[stop] + drive));
        }

        model.Minimize(arrival[0]);
        return model;
    }
}
