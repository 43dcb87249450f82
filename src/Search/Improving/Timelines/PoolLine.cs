using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CpEngine.Improving;

/// <summary>What is left over time of the resources of a pool. Placements are undone last first.</summary>
internal sealed class PoolLine(Pool pool) : StepCounter
{
    /// <summary>The times at which it changes, from the beginning of time to a last one that is never.</summary>
    long[] times = [];

    /// <summary>What is free from each of those times on.</summary>
    Vector256<long>[] free = [];
    int count;

    /// <summary>Empties it, with the capacities that a plan has chosen.</summary>
    public void Reset(Plan plan)
    {
        var members = pool.Members;
        long[] changes =
            [.. members.SelectMany(member => member.Profile, (_, piece) => piece.Start).Distinct().Order()];
        count = changes.Length + 1;
        if (times.Length < count + 2)
        {
            (times, free) = (new long[2 * (count + 2)], new Vector256<long>[2 * (count + 2)]);
        }

        changes.CopyTo(times, 0);
        times[count - 1] = long.MaxValue;
        Array.Clear(free, 0, count);
        foreach (var (member, (level, profile)) in members.Index())
        {
            for (var (i, piece, amount) = (0, 0, level.Of(plan)); i < changes.Length; i++)
            {
                piece += piece + 1 < profile.Length && profile[piece + 1].Start <= times[i] ? 1 : 0;
                free[i] = free[i].WithElement(member, amount + profile[piece].Value);
            }
        }
    }

    /// <summary>
    /// The first start from which the demands fit for a length, and until a given end; or never.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Fit(long start, long end, long length, Vector256<long> demands)
    {
        var (at, left) = (times, free);
        var i = StepAt(start);
        for (Steps -= i; at[i] < end; i++)
        {
            if (Vector256.LessThanAny(left[i], demands))
            {
                start = at[i + 1];
                if (start == long.MaxValue)
                {
                    Steps += i;
                    return Activity.Never;
                }

                end = Math.Max(end, start + length);
            }
        }

        Steps += i;
        return start;
    }

    /// <summary>Takes the demands. The result tells <see cref="Undo"/> which steps are new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int First, int Last) Place(long start, long end, Vector256<long> demands)
    {
        if (count + 2 > times.Length)
        {
            Array.Resize(ref times, 2 * times.Length);
            Array.Resize(ref free, times.Length);
        }

        var first = StepAt(start);
        var isFirstNew = times[first] != start;
        first = isFirstNew ? Split(first, start) : first;
        var last = first;
        for (; times[last + 1] <= end; last++)
        {
            free[last] -= demands;
        }

        var isLastNew = times[last] != end;
        if (isLastNew)
        {
            last = Split(last, end);
            free[last - 1] -= demands;
        }

        return (isFirstNew ? ~first : first, isLastNew ? ~last : last);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo((int First, int Last) placed, Vector256<long> demands)
    {
        var (first, last) =
            (placed.First < 0 ? ~placed.First : placed.First, placed.Last < 0 ? ~placed.Last : placed.Last);
        for (var i = first; i < last; i++)
        {
            free[i] += demands;
        }

        if (placed.Last < 0)
        {
            Remove(last);
        }

        if (placed.First < 0)
        {
            Remove(first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int Split(int step, long time)
    {
        var (at, left) = (times, free);
        for (var i = count++; i > step; i--)
        {
            (at[i], left[i]) = (at[i - 1], left[i - 1]);
        }

        at[step + 1] = time;
        return step + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Remove(int step)
    {
        var (at, left) = (times, free);
        for (count--; step < count; step++)
        {
            (at[step], left[step]) = (at[step + 1], left[step + 1]);
        }
    }

    /// <summary>Most tasks go near the end, so it gallops back from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int StepAt(long time)
    {
        var (at, high) = (times, count - 1);
        var low = high - 1;
        for (var stride = 4; at[low] > time; stride *= 4)
        {
            (high, low) = (low, Math.Max(0, low - stride));
        }

        while (high - low > 1)
        {
            var middle = (low + high) >> 1;
            (low, high) = at[middle] <= time ? (middle, high) : (low, middle);
        }

        return low;
    }
}
