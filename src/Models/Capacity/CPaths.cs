using System.Collections.Immutable;
using System.Numerics;

namespace CpEngine.Models;

/// <summary>The C-paths of a schedule (Valouxis, Gogos, Dimitsas, Potikas and Vittas, 2022).</summary>
/// <remarks>
/// One job links to another when it ends exactly where the other starts. A C-path runs along links, from a job with no link in to one with
/// no link out. Its jobs hold one unit of capacity without a break, so reordering them keeps the schedule feasible.
/// Jobs are given by their index. One of duration 0 holds nothing, and lies on no path.
/// </remarks>
public sealed class CPaths
{
    readonly long[] starts;
    readonly long[] ends;
    readonly int[] byStart;
    readonly Dictionary<long, int[]> startingAt;
    readonly Dictionary<long, int[]> endingAt;

    /// <summary>Finds the links of a schedule.</summary>
    /// <param name="starts">The start of each job.</param>
    /// <param name="durations">The duration of each job.</param>
    /// <exception cref="ArgumentException">The lists differ in length, or a duration is negative.</exception>
    public CPaths(IEnumerable<long> starts, IEnumerable<long> durations)
    {
        ArgumentNullException.ThrowIfNull(starts);
        ArgumentNullException.ThrowIfNull(durations);
        this.starts = [.. starts];
        long[] lengths = [.. durations];
        if (lengths.Length != this.starts.Length)
        {
            throw new ArgumentException($"There are {this.starts.Length} starts, but {lengths.Length} durations.", nameof(durations));
        }

        if (Array.FindIndex(lengths, length => length < 0) is >= 0 and var negative)
        {
            throw new ArgumentException($"The job at index {negative} has a negative duration.", nameof(durations));
        }

        ends = [.. this.starts.Zip(lengths, (start, length) => checked(start + length))];
        byStart = [.. Enumerable.Range(0, lengths.Length).Where(job => lengths[job] > 0).OrderBy(job => this.starts[job])];
        startingAt = byStart.GroupBy(job => this.starts[job]).ToDictionary(group => group.Key, group => group.ToArray());
        endingAt = byStart.GroupBy(job => ends[job]).ToDictionary(group => group.Key, group => group.ToArray());
    }

    /// <summary>Counts the paths without listing them. The number can grow exponentially with the number of jobs.</summary>
    public BigInteger Count()
    {
        Dictionary<long, BigInteger> arrivingAt = [];
        foreach (var job in byStart)
        {
            arrivingAt[ends[job]] = arrivingAt.GetValueOrDefault(ends[job]) + arrivingAt.GetValueOrDefault(starts[job], BigInteger.One);
        }

        return arrivingAt.Where(pair => !startingAt.ContainsKey(pair.Key)).Aggregate(BigInteger.Zero, (sum, pair) => sum + pair.Value);
    }

    /// <summary>Lists the paths one at a time, each with its jobs in order of time.</summary>
    public IEnumerable<ImmutableArray<int>> Enumerate()
    {
        List<int> path = [];
        var pending = new Stack<(int Job, int Depth)>(
            byStart.Where(job => !endingAt.ContainsKey(starts[job])).Reverse().Select(job => (job, 0)));
        while (pending.TryPop(out var next))
        {
            path.RemoveRange(next.Depth, path.Count - next.Depth);
            path.Add(next.Job);
            if (!startingAt.TryGetValue(ends[next.Job], out var followers))
            {
                yield return [.. path];
                continue;
            }

            for (var index = followers.Length - 1; index >= 0; index--)
            {
                pending.Push((followers[index], path.Count));
            }
        }
    }

    /// <summary>Draws a path fast: picks a job, then extends right and left by random links. Paths are not all equally likely.</summary>
    /// <returns>Its jobs in order of time; none when the schedule has no path.</returns>
    public ImmutableArray<int> Draw(Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        if (byStart.Length == 0)
        {
            return [];
        }

        List<int> path = [byStart[random.Next(byStart.Length)]];
        Extend(startingAt, ends);
        path.Reverse();
        Extend(endingAt, starts);
        path.Reverse();
        return [.. path];

        void Extend(Dictionary<long, int[]> linked, long[] times)
        {
            while (linked.TryGetValue(times[path[^1]], out var choices))
            {
                path.Add(choices[random.Next(choices.Length)]);
            }
        }
    }
}
