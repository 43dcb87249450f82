namespace CpEngine.Cluster.Jobs;

/// <summary>The latest batches of clauses, for the nodes that did not send them. Missing some does no harm.</summary>
internal sealed class Relay
{
    /// <summary>A node that is further behind than this would only be slowed by catching up.</summary>
    const int MostBytes = 4 << 20, MostBatches = 1024;

    readonly Queue<(string Sender, byte[] Batch)> latest = [];
    long bytes;

    /// <summary>
    /// The number of batches so far, from a random start: a cursor of another relay reads all or nothing.
    /// </summary>
    public long Cursor { get; private set; } = Random.Shared.NextInt64(long.MaxValue / 2);

    public void Add(string sender, byte[][] batches)
    {
        foreach (var batch in batches)
        {
            latest.Enqueue((sender, batch));
            (bytes, Cursor) = (bytes + batch.Length, Cursor + 1);
        }

        while (bytes > MostBytes || latest.Count > MostBatches)
        {
            bytes -= latest.Dequeue().Batch.Length;
        }
    }

    public byte[][] Since(long cursor, string reader) =>
    [
        .. latest.TakeLast((int)Math.Clamp(Cursor - cursor, 0, latest.Count))
            .Where(entry => entry.Sender != reader).Select(entry => entry.Batch),
    ];
}
