using Orleans.Storage;

namespace CpEngine.Cluster;

/// <summary>A <see cref="ClusterException"/> on its way from a grain to its caller.</summary>
[GenerateSerializer]
[Alias("cpengine.refusal")]
internal sealed class Refusal(ClusterFailure failure, string message) : Exception(message)
{
    [Id(0)]
    public ClusterFailure Failure { get; } = failure;

    public static Refusal Unknown(string id) => new(
        ClusterFailure.UnknownJob,
        $"The cluster has no job '{id}'. Old jobs are dropped, and a node without Redis forgets all when it stops.");

    /// <summary>Whether a call may succeed if it is simply made again. Every call to a grain can be repeated.</summary>
    public static bool IsPassing(Exception error) => error
        is TimeoutException or OrleansException or InconsistentStateException or OperationCanceledException
        or Refusal { Failure: ClusterFailure.StorageUnavailable };
}
