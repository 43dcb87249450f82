namespace CpEngine.Cluster;

/// <summary>Why a cluster could not do what was asked.</summary>
public enum ClusterFailure
{
    /// <summary>No node answers, or none that shares the certificate.</summary>
    Unreachable,

    /// <summary>The cluster runs another version of CpEngine, or its state has a format that this one lacks.</summary>
    VersionMismatch,

    /// <summary>Redis does not answer, or will not store anything.</summary>
    StorageUnavailable,

    /// <summary>The queue holds as many jobs as it may. Submit again when some have finished.</summary>
    QueueFull,

    /// <summary>No job has that id, or it is no longer kept.</summary>
    UnknownJob,

    /// <summary>A node could not load or solve the model.</summary>
    JobFailed,
}

/// <summary>A cluster could not do what was asked. The message names the cause.</summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(ClusterFailure failure, string message, Exception? cause = null)
        : base(message, cause) => Failure = failure;

    /// <summary>The kind of cause.</summary>
    public ClusterFailure Failure { get; }

    /// <summary>
    /// If contact was lost in the middle of a submission or a solve: the job that may still run, to fetch or cancel it.
    /// </summary>
    public string? JobId { get; private init; }

    internal bool LeavesJobInDoubt => Failure is ClusterFailure.Unreachable or ClusterFailure.StorageUnavailable;

    internal ClusterException About(string job, string advice) =>
        new(Failure, $"{Message} {advice}", this) { JobId = job };
}
