using System.Runtime.InteropServices;

namespace CpEngine.Projects;

/// <summary>
/// Partial schedules whose completions have all been searched, for the cutset rule of Demeulemeester and Herroelen (1992).
/// </summary>
internal sealed class ExploredStates
{
    /// <summary>No more states are kept once they take this many words: 64 MB.</summary>
    const int MaxWords = 1 << 24;

    // A state is: the place of the previous one with the same tasks, its time, a count, and that many running tasks.
    const int Previous = 0, Time = 1, RunningCount = 2, Header = 3;

    readonly Dictionary<ulong, int> latest = [];
    readonly List<int> words = [0];

    public void Add(TaskSet started, int time, ReadOnlySpan<TimedTask> running)
    {
        if (words.Count + Header + running.Length <= MaxWords)
        {
            ref var head = ref CollectionsMarshal.GetValueRefOrAddDefault(latest, started.Bits, out _);
            var place = words.Count;
            words.AddRange([head, time, running.Length]);
            words.AddRange(MemoryMarshal.Cast<TimedTask, int>(running));
            head = place;
        }
    }

    /// <summary>Tells whether a state with the same tasks was no later, and freed each task's resources no later, than this one.</summary>
    public bool Dominate(TaskSet started, int time, int[] ends)
    {
        var all = CollectionsMarshal.AsSpan(words);
        for (latest.TryGetValue(started.Bits, out var place); place != 0; place = all[place + Previous])
        {
            if (all[place + Time] <= time && EndNoLater(all.Slice(place + Header, all[place + RunningCount]), time, ends))
            {
                return true;
            }
        }

        return false;
    }

    static bool EndNoLater(Span<int> running, int time, int[] ends)
    {
        foreach (var item in MemoryMarshal.Cast<int, TimedTask>(running))
        {
            if (item.Time > time && item.Time > ends[item.Task])
            {
                return false;
            }
        }

        return true;
    }
}
