using CpEngine.Cluster.Travel;
using Orleans.Concurrency;

namespace CpEngine.Cluster.Jobs;

/// <summary>One job: keeps its model and its standing, and is the hub through which its nodes trade.</summary>
[Alias("cpengine.job")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>When this returns, the job is stored and queued.</summary>
    [Alias("submit")]
    [ResponseTimeout("00:00:20")]
    Task Submit(JobSpec spec);

    [Alias("spec")]
    [AlwaysInterleave]
    [ResponseTimeout("00:00:20")]
    Task<JobSpec> GetSpec();

    /// <summary>
    /// The stored record: at once if it is later than <paramref name="seen"/>, or else after a while.
    /// </summary>
    [Alias("watch")]
    [AlwaysInterleave]
    [ResponseTimeout("00:00:08")]
    Task<JobRecord> Watch(long seen, bool withSolution);

    [Alias("cancel")]
    [ResponseTimeout("00:00:10")]
    Task Cancel();

    /// <summary>Takes a node's news and returns that of the others. When it returns, the standing is stored.</summary>
    [Alias("trade")]
    [ResponseTimeout("00:00:10")]
    Task<TradeReply> Trade(TradeRequest request);

    /// <summary>Deletes a job that is over.</summary>
    [Alias("forget")]
    [OneWay]
    Task Forget();
}

/// <summary>A node's part in a job, as it stands. Only the clauses are not sent again after a failed call.</summary>
/// <param name="Share">The node and its workers, of which it has none once it leaves.</param>
/// <param name="Elapsed">How long the job has run, by this node's count.</param>
/// <param name="Standing">Its solutions and bounds, if they have improved.</param>
/// <param name="Clauses">Its workers' new batches.</param>
/// <param name="Round">The last standing that it got.</param>
/// <param name="Cursor">How far it has read the others' batches.</param>
/// <param name="Stop">The limit that it has reached, if that ends the whole job.</param>
/// <param name="Error">What has gone wrong.</param>
/// <param name="Costs">When it leaves, what its workers have done.</param>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.request")]
internal sealed record TradeRequest(
    Share Share,
    TimeSpan Elapsed,
    byte[]? Standing,
    byte[][] Clauses,
    long Round,
    long Cursor,
    StopReason? Stop,
    string? Error,
    Cost[] Costs);

/// <summary>What a node learns of the job and of the other nodes.</summary>
/// <param name="Elapsed">How long the job has run.</param>
/// <param name="Standing">The stored solutions and bounds, if they are news to it.</param>
/// <param name="Clauses">The others' new batches.</param>
/// <param name="Round">For its next request.</param>
/// <param name="Cursor">For its next request.</param>
/// <param name="IsAlone">Whether no other node would read its clauses.</param>
/// <param name="IsStopping">Whether it is to stop its workers, and report on them.</param>
/// <param name="IsOver">Whether the result is stored.</param>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.reply")]
internal sealed record TradeReply(
    TimeSpan Elapsed,
    byte[]? Standing,
    byte[][] Clauses,
    long Round,
    long Cursor,
    bool IsAlone,
    bool IsStopping,
    bool IsOver);
