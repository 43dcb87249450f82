namespace CpEngine.LocalSearch;

/// <summary>A binary heap of items by key. Unlike the library's generic one, it is compiled ahead of time, so it starts fast.</summary>
internal sealed class MinHeap
{
    Entry[] entries = new Entry[4];

    public int Count { get; private set; }

    public long LeastKey => entries[0].Key;

    public void Push(long key, int item)
    {
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        int hole = Count++;
        for (; hole > 0 && entries[(hole - 1) >> 1].Key > key; hole = (hole - 1) >> 1)
        {
            entries[hole] = entries[(hole - 1) >> 1];
        }

        entries[hole] = new(key, item);
    }

    public int Pop()
    {
        var all = entries;
        int least = all[0].Item, count = --Count, hole = 0;
        var last = all[count];
        for (int child = 1; child < count; child = (2 * hole) + 1)
        {
            child += all[child + 1].Key < all[child].Key ? 1 : 0;
            if (all[child].Key >= last.Key)
            {
                break;
            }

            all[hole] = all[child];
            hole = child;
        }

        all[hole] = last;
        return least;
    }

    readonly record struct Entry(long Key, int Item);
}
