using System.Runtime.CompilerServices;
using CpEngine.Cluster.Jobs;
using CpEngine.Models;

namespace CpEngine.Cluster.Client;

/// <summary>Follows one job to its end, and puts its news in terms of the caller's own model.</summary>
internal sealed class Follower(Connection cluster, string id)
{
    readonly IJobGrain grain = cluster.Job(id);

    /// <summary>Each later record that is seen, up to the last.</summary>
    public async IAsyncEnumerable<JobRecord> Records(
        bool withSolutions, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var seen = -1L; ;)
        {
            var record = await cluster.Await(() => grain.Watch(seen, withSolutions), cancellation)
                .ConfigureAwait(false);
            if (record.Version > seen)
            {
                seen = record.Version;
                yield return record;
                if (record.IsOver)
                {
                    yield break;
                }
            }
        }
    }

    public async Task<SolveResult> Result(Model model, SolveOptions options, CancellationToken cancellation)
    {
        var snapshot = options.Prepare(model);
        var record = await Follow(snapshot, options.Progress, withSolutions: true, cancellation).ConfigureAwait(false);
        return ResultOf(record, snapshot, options.Start);
    }

    public async Task<Schedule> Schedule(
        SchedulingModel model,
        SolveOptions options,
        IProgress<ScheduleProgress>? progress,
        CancellationToken cancellation)
    {
        var (snapshot, search) = (options.Prepare(model.Model), new ScheduleSearch(model, options, progress));
        var record = await Follow(snapshot, search, options.Progress is not null, cancellation).ConfigureAwait(false);
        var schedule = search.Finish(ResultOf(record, snapshot, start: null));

        // The cluster has seen every step, and this client perhaps none.
        return schedule.History is [.., var last]
            ? schedule with { History = [.. record.History.Select(PointOf), last] }
            : schedule;

        ProgressPoint PointOf(Moment moment) =>
            new(moment.Elapsed, record.Scores[0].ToUser(moment.Value), record.Scores[0].ToUser(moment.Bound));
    }

    static ObjectiveResult[] ObjectivesOf(JobRecord record) =>
        Array.ConvertAll(record.Scores, score => new ObjectiveResult(score.Value, score.Bound!.Value));

    static Violation[] FaultsOf(long[] start, ModelSnapshot model) => Checker.Accept(model, [.. start]) is null
        ? [.. Checker.Violations(model, start).Where(violation => !violation.IsMissing)]
        : [];

    async Task<JobRecord> Follow(
        ModelSnapshot model, IProgress<SolveProgress>? progress, bool withSolutions, CancellationToken cancellation)
    {
        JobRecord? last = null;
        withSolutions &= progress is not null;
        await foreach (var record in Records(withSolutions, cancellation).ConfigureAwait(false))
        {
            if (record.Round > (last?.Round ?? 0) && record.Status != SolveStatus.Infeasible)
            {
                progress?.Report(new()
                {
                    Elapsed = record.Elapsed,
                    Best = SolutionOf(record, model),
                    IsNewSolution = record.Best is { } best && !best.AsSpan().SequenceEqual(last?.Best),
                    Objectives = ObjectivesOf(record).AsReadOnly(),
                    Source = record.Source,
                });
            }

            last = record;
        }

        return last!.Error is { } error
            ? throw new ClusterException(ClusterFailure.JobFailed, $"Job {id} has failed. {error}")
            : withSolutions ? last
            : await Records(withSolutions: true, cancellation).LastAsync(cancellation).ConfigureAwait(false);
    }

    SolveResult ResultOf(JobRecord record, ModelSnapshot model, Assignment? start) => new()
    {
        Status = record.Status,
        StopReason = record.Stop!.Value,
        Best = SolutionOf(record, model),
        Objectives = ObjectivesOf(record).AsReadOnly(),
        StartViolations = start is null ? [] : FaultsOf(start.ToValues(model.Variables.Length), model),
        Statistics = Cost.ToStatistics(record.Costs, record.Elapsed),
    };

    /// <summary>As after any solve, the checkers of the caller's own model have the last word.</summary>
    Solution? SolutionOf(JobRecord record, ModelSnapshot model) => record.Best is not { } values ? null
        : (values.Length == model.Variables.Length + 1 ? Checker.Accept(model, [.. values]) : null)
            ?? throw new ClusterException(
                ClusterFailure.JobFailed, $"The solution of job {id} does not satisfy the model.");
}
