using System.Diagnostics;
using CpEngine.Cluster.Jobs;
using CpEngine.Cluster.Queueing;

namespace CpEngine.Cluster.Client;

/// <summary>Calls grains until they answer, and turns what they refuse into a <see cref="ClusterException"/>.</summary>
/// <param name="grains">Of an Orleans client, or of the node in this process.</param>
/// <param name="name">What messages call the cluster.</param>
/// <param name="options">The patience and the codecs.</param>
internal sealed class Connection(IGrainFactory grains, string name, ClusterClientOptions options)
{
    const int IdLength = 16;

    static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(250);

    volatile bool isClosed;

    public ClusterClientOptions Options => options;

    public IQueueGrain Queue => QueueGrain.In(Grains);

    IGrainFactory Grains => isClosed ? throw new ObjectDisposedException(nameof(ClusterClient)) : grains;

    /// <summary>The client chooses it, so that a submission whose answer was lost can be repeated.</summary>
    public static string NewId() =>
        System.Security.Cryptography.RandomNumberGenerator.GetHexString(IdLength, lowercase: true);

    /// <summary>Ends all trying. A closed client would otherwise take its own silence for the cluster's.</summary>
    public void Close() => isClosed = true;

    public IJobGrain Job(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        return id.Length == IdLength && id.All(char.IsAsciiHexDigitLower)
            ? Grains.GetGrain<IJobGrain>(id)
            : throw new ClusterException(
                ClusterFailure.UnknownJob, $"'{id}' is not a job's id, which has {IdLength} hexadecimal digits.");
    }

    public Task Call(Func<Task> call, CancellationToken cancellation) => Call(
        async () =>
        {
            await call().ConfigureAwait(false);
            return true;
        },
        cancellation);

    public Task<T> Call<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        Repeat(call, waitsForStorage: false, cancellation);

    /// <summary>For those who wait anyway: also bears with Redis being away.</summary>
    public Task<T> Await<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        Repeat(call, waitsForStorage: true, cancellation);

    async Task<T> Repeat<T>(Func<Task<T>> call, bool waitsForStorage, CancellationToken cancellation)
    {
        var began = Stopwatch.GetTimestamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            ObjectDisposedException.ThrowIf(isClosed, typeof(ClusterClient));
            try
            {
                return await call().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (error is Refusal || Refusal.IsPassing(error))
            {
                cancellation.ThrowIfCancellationRequested();
                var waited = Stopwatch.GetElapsedTime(began);
                var isOut = options.Patience != Timeout.InfiniteTimeSpan && waited >= options.Patience;
                if (error is Refusal refusal && (isOut || !waitsForStorage || !Refusal.IsPassing(refusal)))
                {
                    throw new ClusterException(refusal.Failure, refusal.Message);
                }

                if (isOut)
                {
                    throw new ClusterException(
                        ClusterFailure.Unreachable,
                        $"The cluster at {name} has not answered for {waited.TotalSeconds:0} s.",
                        error);
                }
            }

            await Task.Delay(RetryDelay, cancellation).ConfigureAwait(false);
        }
    }
}
