namespace CpEngine.Tests.Searching;

public class StopRuleTests
{
    static Model Hard => Shops.Random(20, 20, 1).Model;

    [Fact]
    public void Each_rule_stops_the_solve_and_is_named()
    {
        Assert.Equal(StopReason.TimeLimit, Stop(new() { TimeLimit = TimeSpan.FromMilliseconds(50) }).StopReason);
        Assert.Equal(StopReason.WorkLimit, Stop(new() { WorkLimit = 1_000_000 }).StopReason);
        Assert.Equal(StopReason.StallLimit, Stop(new() { StallLimit = TimeSpan.FromMilliseconds(10) }).StopReason);
        Assert.Equal(StopReason.MemoryLimit, Stop(new() { MemoryLimit = 100_000 }).StopReason);

        var counted = Stop(new() { SolutionLimit = 2, Workers = 1 });
        Assert.Equal((StopReason.SolutionLimit, 2), (counted.StopReason, counted.Statistics.Solutions));

        var targeted = Stop(new() { TargetValue = 2500 });
        Assert.Equal(StopReason.TargetValue, targeted.StopReason);
        Assert.True(targeted.Objectives[0].Value <= 2500);

        var close = Stop(new() { GapLimit = 0.4 });
        Assert.Equal(StopReason.GapLimit, close.StopReason);
        Assert.True(close.Objectives[0].Gap <= 0.4);

        static SolveResult Stop(SolveOptions options) => Hard.Solve(options);
    }

    [Fact]
    public void An_endless_time_is_no_limit()
    {
        var model = Shops.Random(4, 4, 1).Model;
        foreach (var endless in new[] { Timeout.InfiniteTimeSpan, TimeSpan.MaxValue })
        {
            var options = new SolveOptions { TimeLimit = endless, StallLimit = endless, Workers = 1 };

            Assert.Equal(SolveStatus.Optimal, model.Solve(options).Status);
            Assert.NotEmpty(model.EnumerateSolutions(options));
            Assert.True(model.FindConflict(options with { Assumptions = [model.Intervals[0].End <= 0] }).IsMinimal);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => model.Solve(new() { TimeLimit = TimeSpan.FromSeconds(-1) }));
    }

    [Fact]
    public void Cancelling_returns_the_best_so_far()
    {
        using var source = new CancellationTokenSource();
        var listener = new Listener(progress =>
        {
            if (progress.IsNewSolution)
            {
                source.Cancel();
            }
        });

        var result = Hard.Solve(new() { Progress = listener }, source.Token);

        Assert.Equal((SolveStatus.Feasible, StopReason.Cancelled), (result.Status, result.StopReason));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void The_same_seed_and_work_limit_give_the_same_result(int workers, bool isDeterministic)
    {
        var options = new SolveOptions { Workers = workers, IsDeterministic = isDeterministic, WorkLimit = 15_000_000, Seed = 5 };
        var (model, tasks, _) = Shops.Random(12, 12, 2);

        var runs = Enumerable.Range(0, 3).Select(_ => model.Solve(options))
            .Select(run => $"{run} {run.Objectives[0].Bound} {string.Join(' ', tasks.Select(task => run.Best![task.Start]))}");

        Assert.Single(runs.Distinct());
    }

    [Fact]
    public void Progress_never_gets_worse_and_ends_at_the_result()
    {
        var reports = new List<ObjectiveResult>();

        var result = Shops.Random(8, 8, 3)
            .Model.Solve(new() { Workers = 3, Progress = new Listener(news => reports.Add(news.Objectives[0])) });

        Assert.All(reports.Zip(reports.Skip(1)),
            pair => Assert.True(pair.Second.Bound >= pair.First.Bound && !(pair.Second.Value > pair.First.Value)));
        Assert.Equal((result.Objectives[0].Value, result.Objectives[0].Value), (reports[^1].Value, reports[^1].Bound));
    }

    [Fact]
    public async Task Improving_solutions_stream_and_leaving_the_loop_stops_the_solve()
    {
        var values = new List<long?>();
        await foreach (var progress in Hard.ImproveAsync())
        {
            values.Add(progress.Objectives[0].Value);
            if (values.Count == 3)
            {
                break;
            }
        }

        Assert.True(values[0] > values[1] && values[1] > values[2]);
    }

    [Fact]
    public void An_exception_in_a_callback_reaches_the_caller_unchanged()
    {
        var thrown = new InvalidDataException();

        Assert.Same(thrown,
            Assert.Throws<InvalidDataException>(() => Hard.Solve(new() { Workers = 3, Progress = new Listener(_ => throw thrown) })));
    }
}
