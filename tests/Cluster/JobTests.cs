using CpEngine.Extending;
using CpEngine.Models;

namespace CpEngine.Cluster.Tests;

[CollectionDefinition(nameof(TestNode))]
public sealed class SharedNode : ICollectionFixture<TestNode>;

[Collection(nameof(TestNode))]
public sealed class JobTests(TestNode node)
{
    ClusterClient Cluster => node.Client;

    [Fact]
    public async Task A_model_is_solved_with_its_codec_assumptions_and_ranked_objectives()
    {
        var (model, x, y) = Pair();
        var seen = new List<SolveProgress>();
        var start = new Assignment(model) { [x] = 3 };
        var listener = new Listener<SolveProgress>(seen.Add);
        var options = new SolveOptions { Assumptions = [x <= 7], Start = start, Progress = listener };

        var result = await Cluster.SolveAsync(model, options);

        Assert.Equal((SolveStatus.Optimal, StopReason.Completed), (result.Status, result.StopReason));
        Assert.Equal((6, 4), (result.Best[x], result.Best[y]));
        Assert.Equal([(6, 6), (4, 4)], result.Objectives.Select(objective => (objective.Value.Value, objective.Bound)));
        Assert.Equal(6, seen.Last(news => news.IsNewSolution).Best[x]);
        Assert.Single(result.StartViolations);
        Assert.NotEmpty(result.Statistics.Strategies);
    }

    [Fact]
    public async Task A_result_is_fetched_by_id_for_a_like_model_or_the_stored_one_and_for_no_other()
    {
        var id = await Cluster.SubmitAsync(Pair().Model);
        var (again, x, _) = Pair();
        var stored = await Cluster.GetModelAsync(id);

        Assert.Equal(8, (await Cluster.GetResultAsync(id, again)).Best[x]);
        Assert.Equal(8, (await Cluster.GetResultAsync(id, stored.Model)).Best[stored.Variable("x")]);
        again.Add(x >= 0);
        await Assert.ThrowsAsync<ArgumentException>(() => Cluster.GetResultAsync(id, again));
        await Assert.ThrowsAsync<ArgumentException>(() => Cluster.GetScheduleAsync(id));
    }

    [Fact]
    public async Task What_a_user_adds_to_a_ready_made_model_binds()
    {
        var shop = TestNode.EasyShop;
        shop.Model.Add(shop.Jobs[0][0].Start >= 1000);

        var id = await Cluster.SubmitAsync(shop);
        var schedule = await Cluster.GetScheduleAsync(id, shop);

        Assert.Equal(shop.Solve().Objectives.ToArray(), schedule.Objectives.ToArray());
        Assert.Empty(shop.Check(schedule));
        var refusal = await Assert.ThrowsAsync<ArgumentException>(() => Cluster.GetScheduleAsync(id));
        Assert.Contains("needs that model", refusal.Message);
    }

    [Fact]
    public async Task A_wide_job_makes_room_a_full_queue_refuses_and_cancelling_keeps_the_best()
    {
        var wide = await Cluster.SubmitAsync(TestNode.HardShop, new() { Workers = 8 });
        var reported = await node.Until(wide, status => status is { Workers: 2, Status: SolveStatus.Feasible });
        var second = await Cluster.SubmitAsync(TestNode.HardShop);
        await node.Until(wide, status => status.Workers == 1);
        var start = TestNode.EasyShop;
        var waiting = await Cluster.SubmitAsync(start, new() { Start = start.Model.Solve().Best });

        var refusal = await Assert.ThrowsAsync<ClusterException>(() => Cluster.SubmitAsync(TestNode.EasyShop));
        var listed = await Cluster.ListAsync();
        foreach (var id in new[] { waiting, second, wide })
        {
            await Cluster.CancelAsync(id);
        }

        var schedule = await Cluster.GetScheduleAsync(wide);
        Assert.Equal(ClusterFailure.QueueFull, refusal.Failure);
        Assert.Equal([wide, second, waiting], listed.Select(status => status.Id));
        Assert.Equal(JobState.Queued, listed[2].State);
        Assert.Equal((SolveStatus.Feasible, StopReason.Cancelled), (schedule.Status, schedule.StopReason));
        Assert.InRange(schedule.Objectives[0].Value.Value, 1, reported.Objectives[0].Value.Value);
        Assert.Empty(TestNode.HardShop.Check(schedule));
        Assert.Equal([0, 1], schedule.Statistics.Strategies.Select(strategy => strategy.Worker).Distinct());
        Assert.Empty(start.Check(await Cluster.GetScheduleAsync(waiting)));
        await node.Until(second, status => status.State == JobState.Finished);
    }

    [Fact]
    public async Task Each_limit_ends_a_job_under_its_own_name()
    {
        using var cancelled = new CancellationTokenSource();
        await cancelled.CancelAsync();

        async Task<StopReason> Reason(SolveOptions options, CancellationToken token = default) =>
            (await Cluster.SolveAsync(TestNode.HardShop, options, cancellationToken: token)).StopReason;

        Assert.Equal(StopReason.WorkLimit, await Reason(new() { Workers = 2, WorkLimit = 100_000 }));
        Assert.Equal(StopReason.TimeLimit, await Reason(new() { TimeLimit = TimeSpan.FromMilliseconds(20) }));
        Assert.Equal(StopReason.TargetValue, await Reason(new() { TargetValue = 100_000 }));
        Assert.Equal(StopReason.Cancelled, await Reason(new(), cancelled.Token));
    }

    [Fact]
    public async Task An_exception_on_a_node_fails_that_job_alone()
    {
        var model = new Model();
        model.Add(new Even(model.NewIntVar("x", 13, 13)));

        var failure = await Assert.ThrowsAsync<ClusterException>(() => Cluster.SolveAsync(model));

        Assert.Equal(ClusterFailure.JobFailed, failure.Failure);
        Assert.Contains($"On node {node.Address}: Unlucky.", failure.Message);
        Assert.Equal(SolveStatus.Optimal, (await Cluster.SolveAsync(TestNode.EasyShop)).Status);
    }

    [Fact]
    public async Task While_storage_is_away_nothing_is_accepted_and_lost_answers_of_it_lose_nothing()
    {
        node.Storage.IsAway = true;
        var refusal = await Assert.ThrowsAsync<ClusterException>(() => Cluster.SubmitAsync(TestNode.EasyShop));
        node.Storage.IsAway = false;
        var id = await Cluster.SubmitAsync(TestNode.EasyShop);
        var writes = 0;
        node.Storage.LosesAnswer = () => Interlocked.Increment(ref writes) <= 4;

        var schedule = await Cluster.GetScheduleAsync(id);
        node.Storage.LosesAnswer = () => false;

        Assert.Equal(ClusterFailure.StorageUnavailable, refusal.Failure);
        Assert.EndsWith($"its id is {refusal.JobId}.", refusal.Message);
        Assert.Equal(TestNode.EasyShop.Solve().Objectives.ToArray(), schedule.Objectives.ToArray());
        Assert.InRange(writes, 1, 100);
    }

    [Fact]
    public async Task Only_the_latest_finished_jobs_are_kept()
    {
        var ids = new List<string>();
        while (ids.Count <= node.Options.KeptJobs)
        {
            ids.Add(await Cluster.SubmitAsync(Pair().Model, new() { Workers = 1 }));
            await node.Until(ids[^1], status => status.State == JobState.Finished);
        }

        var gone = await Assert.ThrowsAsync<ClusterException>(async () =>
        {
            for (var attempt = 0; attempt < 1000; attempt++)
            {
                await Cluster.GetStatusAsync(ids[0]);
                await Task.Delay(50);
            }
        });

        Assert.Equal(ClusterFailure.UnknownJob, gone.Failure);
        Assert.Equal(SolveStatus.Optimal, (await Cluster.GetStatusAsync(ids[1])).Status);
    }

    [Fact]
    public async Task What_cannot_travel_or_does_not_match_is_refused_by_name()
    {
        var (model, x, _) = Pair();
        var unknown = Codec.Of<Even>(
            "test.other", (writer, rule) => writer.Part(rule.Number), reader => new(reader.Part<Expr>()));
        await using var stranger = await ClusterClient.ConnectAsync(node.Address, new() { Codecs = [unknown] });

        async Task<string> Unsupported(SolveOptions options) =>
            (await Assert.ThrowsAsync<NotSupportedException>(() => Cluster.SubmitAsync(model, options))).Message;

        Assert.Contains("search of your own", await Unsupported(new() { Search = Search.SplitDomain([x]) }));
        Assert.Contains("lockstep", await Unsupported(new() { Workers = 2, IsDeterministic = true }));
        Assert.Contains(
            "test.other", (await Assert.ThrowsAsync<ClusterException>(() => stranger.SubmitAsync(model))).Message);
        var old = await Assert.ThrowsAsync<ClusterException>(
            () => ClusterClient.ConnectAsync(node.Address, new() { Version = "0.0.1" }));
        Assert.Equal(ClusterFailure.VersionMismatch, old.Failure);
        Assert.Contains("this client is 0.0.1", old.Message);
    }

    [Fact]
    public async Task A_client_that_is_closed_stops_waiting_and_the_job_goes_on()
    {
        var client = await ClusterClient.ConnectAsync(node.Address);
        var id = await client.SubmitAsync(TestNode.HardShop, new() { Workers = 1 });
        var waiting = client.GetScheduleAsync(id);

        await client.DisposeAsync();
        var state = (await Cluster.GetStatusAsync(id)).State;
        await Cluster.CancelAsync(id);

        await Assert.ThrowsAsync<ObjectDisposedException>(() => waiting);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => client.GetStatusAsync(id));
        Assert.Contains(state, (JobState[])[JobState.Queued, JobState.Running]);
        await node.Until(id, status => status.State == JobState.Finished);
    }

    static (Model Model, IntVar X, IntVar Y) Pair()
    {
        var model = new Model();
        var (x, y) = (model.NewIntVar("x", 0, 9), model.NewIntVar("y", 0, 9));
        model.Add(new Even(x));
        model.Add(x + y <= 10);
        model.Maximize(x);
        model.ThenMaximize(y);
        return (model, x, y);
    }

    sealed class Listener<T>(Action<T> report) : IProgress<T>
    {
        public void Report(T value) => report(value);
    }
}
