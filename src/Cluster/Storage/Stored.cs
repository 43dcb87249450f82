using System.Diagnostics;
using Orleans.Storage;

namespace CpEngine.Cluster.Storage;

/// <summary>One durable value of a grain. A reader sees only what the store has acknowledged.</summary>
/// <remarks>
/// While nodes come and go, Orleans may briefly run a grain twice. So a write fails unless it replaces what its maker
/// has read, and what was read is trusted only for a while. Reads may interleave with anything, but writes not with
/// writes.
/// </remarks>
/// <param name="storage">Redis, or memory.</param>
/// <param name="owner">The grain.</param>
/// <param name="name">Which of its values.</param>
/// <param name="isConstant">Whether it never changes once it is there.</param>
internal sealed class Stored<T>(IGrainStorage storage, GrainId owner, string name, bool isConstant = false)
    where T : class
{
    readonly TimeSpan shelfLife = isConstant ? TimeSpan.MaxValue : TimeSpan.FromSeconds(10);
    Task loading = Task.CompletedTask;
    string? tag;
    T? value;

    /// <summary>When the value was last known to be the stored one; null if it is in doubt.</summary>
    long? confirmed;

    /// <summary>Counts the writes that have ended, to tell a read that one of them has overtaken.</summary>
    int writes;

    /// <returns>Null if nothing is stored.</returns>
    public async Task<T?> Read()
    {
        if (value is null || confirmed is not { } then || Stopwatch.GetElapsedTime(then) > shelfLife)
        {
            await (loading.IsCompleted ? loading = Load() : loading);
        }

        return value;
    }

    /// <summary>Replaces the value that was read, or deletes it for null.</summary>
    /// <exception cref="OrleansException">It has changed since. The call can be repeated.</exception>
    public async Task Write(T? read, T? next)
    {
        var state = new GrainState<Blob>(new() { Bytes = next is null ? [] : StateFormat.Write(next) }, tag!);
        try
        {
            await (!ReferenceEquals(read, value) ? throw new InconsistentStateException($"The {name} has changed.")
                : next is null ? storage.ClearStateAsync(name, owner, state)
                : storage.WriteStateAsync(name, owner, state));
            (value, tag, confirmed) = (next, state.ETag, Stopwatch.GetTimestamp());
        }
        catch (Exception error)
        {
            // It may have been written all the same, so the next reader asks the store.
            confirmed = null;
            throw error is InconsistentStateException ? new OrleansException(error.Message) : Away(error);
        }
        finally
        {
            writes++;
        }
    }

    static Refusal Away(Exception error)
    {
        // Keep what the server said, if it answered at all, and none of the client library's diagnostics.
        const string Answer = "RedisServerException: ";
        return new(ClusterFailure.StorageUnavailable, error.Message.Split(Answer) is [_, var said]
            ? $"Redis refuses to serve the cluster: {said}"
            : "The cluster cannot reach Redis, where it keeps its jobs.");
    }

    async Task Load()
    {
        var (state, before) = (new GrainState<Blob>(new()), writes);
        try
        {
            await storage.ReadStateAsync(name, owner, state);
        }
        catch (Exception error)
        {
            throw Away(error);
        }

        if (writes != before)
        {
            await Load();
            return;
        }

        // The same tag keeps the same object, by which a write is known to be up to date.
        value = !state.RecordExists ? null
            : state.ETag == tag && value is not null ? value
            : StateFormat.Read<T>(state.State!.Bytes, $"the {name} of '{owner.Key}'");
        (tag, confirmed) = (state.ETag, Stopwatch.GetTimestamp());
    }
}
