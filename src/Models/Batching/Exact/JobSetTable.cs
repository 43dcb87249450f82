namespace CpEngine.Models.Batching;

/// <summary>
/// A hash table from sets of jobs, never empty ones, to numbers. Entries lie in one array, so a look-up is one cache miss.
/// </summary>
internal sealed class JobSetTable
{
    public const long Missing = -1;

    Entry[] entries = new Entry[256];

    public int Count { get; private set; }

    /// <summary>The number stored for a set, or <see cref="Missing"/>.</summary>
    public long this[JobSet key]
    {
        get
        {
            ref var entry = ref Find(key);
            return entry.Key.IsEmpty ? Missing : entry.Value;
        }

        set
        {
            ref var entry = ref Find(key);
            Count += entry.Key.IsEmpty ? 1 : 0;
            entry = new Entry(key, value);
            if (4L * Count > 3L * entries.Length)
            {
                Grow();
            }
        }
    }

    ref Entry Find(JobSet key)
    {
        var mask = entries.Length - 1;
        for (var place = key.GetHashCode() & mask; ; place = (place + 1) & mask)
        {
            ref var entry = ref entries[place];
            if ((entry.Key.A == key.A && entry.Key.B == key.B && entry.Key.C == key.C) || entry.Key.IsEmpty)
            {
                return ref entry;
            }
        }
    }

    void Grow()
    {
        var old = entries;
        entries = new Entry[2 * old.Length];
        foreach (var entry in old)
        {
            if (!entry.Key.IsEmpty)
            {
                Find(entry.Key) = entry;
            }
        }
    }

    readonly record struct Entry(JobSet Key, long Value);
}
