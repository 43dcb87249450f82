using System.Runtime.CompilerServices;

namespace CpEngine.Propagators;

/// <summary>Tasks in ascending order of a key. The order is kept between calls, so that sorting again is nearly linear.</summary>
internal sealed class SortedTasks(int count)
{
    /// <summary>Insertion sort gives way to a full sort after this many moves for each task.</summary>
    const int MovesPerTask = 8;

    readonly int[] order = [.. Enumerable.Range(0, count)];
    readonly long[] sortedKeys = new long[count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> By(long[] keys)
    {
        var moves = MovesPerTask * order.Length;
        for (var i = 1; i < order.Length && moves >= 0; i++)
        {
            var (task, j) = (order[i], i);
            for (; j > 0 && keys[order[j - 1]] > keys[task]; j--)
            {
                order[j] = order[j - 1];
            }

            order[j] = task;
            moves -= i - j;
        }

        if (moves < 0)
        {
            for (var i = 0; i < order.Length; i++)
            {
                sortedKeys[i] = keys[order[i]];
            }

            Array.Sort(sortedKeys, order);
        }

        return order;
    }
}
