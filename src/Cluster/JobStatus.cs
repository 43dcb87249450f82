using System.Collections.Immutable;
using CpEngine.Cluster.Jobs;
using CpEngine.Models;

namespace CpEngine.Cluster;

/// <summary>Where a job is in its life.</summary>
public enum JobState
{
    /// <summary>It waits for a core: at first, or again after its nodes have gone.</summary>
    Queued,

    /// <summary>Some node works on it.</summary>
    Running,

    /// <summary>It has a proof, has reached a limit or was cancelled. Its result can be fetched.</summary>
    Finished,

    /// <summary>It ended with an error.</summary>
    Failed,
}

/// <summary>How a job stood at one moment. All that it says was stored first, so no fault takes it back.</summary>
public sealed class JobStatus
{
    internal JobStatus(string id, JobRecord record)
    {
        (Id, Owner, Status, Elapsed, Error) = (id, record.Owner, record.Status, record.Elapsed, record.Error);
        State = record.IsOver ? record.Error is null ? JobState.Finished : JobState.Failed
            : record.Shares.Length > 0 ? JobState.Running
            : JobState.Queued;
        StopReason = State == JobState.Finished ? record.Stop : null;
        Objectives = [.. record.Scores.Select(score => score.ToValue(isInfeasible: Status == SolveStatus.Infeasible))];
        Workers = record.Shares.Sum(share => share.Workers);
        Nodes = [.. record.Shares.Select(share => share.Name)];
    }

    /// <summary>The job's id.</summary>
    public string Id { get; }

    /// <summary>Whose share of the cores it uses.</summary>
    public string Owner { get; }

    /// <summary>Whether it waits, runs or is over.</summary>
    public JobState State { get; }

    /// <summary>What has been found or proved.</summary>
    public SolveStatus Status { get; }

    /// <summary>Why it ended, once it has finished.</summary>
    public StopReason? StopReason { get; }

    /// <summary>The best values and the bounds; for a ready-made model, in the problem's units.</summary>
    public ImmutableArray<ObjectiveValue> Objectives { get; }

    /// <summary>How long it has run. Time in the queue is not counted.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The number of workers that it has now.</summary>
    public int Workers { get; }

    /// <summary>The addresses of the nodes that run them.</summary>
    public ImmutableArray<string> Nodes { get; }

    /// <summary>What went wrong, if it has failed.</summary>
    public string? Error { get; }

    /// <summary>One line for people. Its form may change.</summary>
    public override string ToString()
    {
        var state = State switch
        {
            JobState.Queued => "queued",
            JobState.Running => $"running with {Count(Workers, "worker")} on {Count(Nodes.Length, "node")}",
            JobState.Failed => $"failed: {Error}",
            _ => StopReason == CpEngine.StopReason.Cancelled ? "cancelled" : "finished",
        };
        var progress = new ScheduleProgress(Elapsed, Objectives);
        return $"{Id} {state}, {Status.ToString().ToLowerInvariant()}, {progress.ToString().Trim()}";

        static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
    }
}
