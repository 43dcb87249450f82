namespace CpEngine.Cluster;

/// <summary>Wakes all who wait for the next change.</summary>
internal sealed class Signal
{
    TaskCompletionSource next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Take it before looking at the state, so that no change is missed.</summary>
    public Task Next => Volatile.Read(ref next).Task;

    /// <summary>Waits for a change, or until the time is up.</summary>
    public static Task Await(Task change, TimeSpan limit) => Task.WhenAny(change, Task.Delay(limit));

    public void Raise() =>
        Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
