namespace CpEngine.Tests;

public class PinningSearchTests
{
    [Fact]
    public void A_model_with_tasks_gives_it_no_turn()
    {
        var (random, model) = (new Random(1), new Model());
        IntervalVar[] tasks = [.. Enumerable.Range(0, 30).Select(i => model.NewInterval($"t{i}", random.Next(1, 20)))];
        model.AddCumulative(tasks.Select(task => (task, random.Next(1, 4))), 5);
        model.Minimize(Expr.Sum(tasks.Select(task => task.End)));
        var result = model.Solve(new() { Workers = 1, WorkLimit = 5_000_000 });

        Assert.DoesNotContain(result.Statistics.Strategies, one => one is { Name: "pinning search", Work: > 0 });
    }
}
