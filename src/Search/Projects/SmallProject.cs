using System.Runtime.Intrinsics;

namespace CpEngine.Projects;

/// <summary>
/// Up to 64 tasks of positive duration, with release times, end-to-start precedences and up to 8 resources of constant capacity.
/// Each task is numbered after its predecessors, and fits the resources when alone.
/// </summary>
internal sealed class SmallProject
{
    public const int MaxResources = 8;

    /// <summary>Times and capacities stay below this, so that their sums fit 32 bits.</summary>
    public const int MaxValue = 1 << 24;

    /// <param name="durations">The duration of each task.</param>
    /// <param name="releases">The earliest start of each task, from 0.</param>
    /// <param name="predecessors">The tasks that end before each one starts.</param>
    /// <param name="demands">What each task takes, with one element for each resource.</param>
    /// <param name="capacity">The capacity of each resource.</param>
    public SmallProject(int[] durations, int[] releases, TaskSet[] predecessors, Vector256<int>[] demands, Vector256<int> capacity)
    {
        (Durations, Releases, Demands, Capacity) = (durations, releases, demands, capacity);
        All = TaskSet.Of(Tasks);
        Before = [.. predecessors];
        foreach (var task in All)
        {
            foreach (var earlier in predecessors[task])
            {
                Before[task] |= Before[earlier];
            }
        }

        After = [.. Tasks.Select(task => TaskSet.Of(Tasks.Where(later => Before[later].Contains(task))))];
        Excludes = [.. Tasks.Select(task => Before[task] | After[task] | TaskSet.Of(Tasks.Where(other => Overload(task, other))))];
    }

    public int[] Durations { get; }

    public int[] Releases { get; }

    public Vector256<int>[] Demands { get; }

    public Vector256<int> Capacity { get; }

    public TaskSet All { get; }

    /// <summary>For each task, those that precede it, directly or not.</summary>
    public TaskSet[] Before { get; }

    /// <summary>For each task, those that follow it, directly or not.</summary>
    public TaskSet[] After { get; }

    /// <summary>For each task, the others that can never run beside it.</summary>
    public TaskSet[] Excludes { get; }

    public int Count => Durations.Length;

    public IEnumerable<int> Tasks => Enumerable.Range(0, Count);

    /// <summary>Tells whether the precedences allow at most <paramref name="limit"/> different sets of started tasks.</summary>
    public bool HasAtMostStartedSets(long limit)
    {
        // Such sets match the antichains one for one, and those either hold a given task or do not.
        Stack<TaskSet> pending = new([All]);
        while (limit >= 0 && pending.TryPop(out var candidates))
        {
            limit--;
            foreach (var task in candidates)
            {
                candidates -= task;
                pending.Push(candidates - After[task]);
            }
        }

        return limit >= 0;
    }

    bool Overload(int task, int other) => task != other && Vector256.GreaterThanAny(Demands[task] + Demands[other], Capacity);
}
