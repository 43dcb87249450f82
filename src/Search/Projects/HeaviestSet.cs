using System.Runtime.Intrinsics;

namespace CpEngine.Projects;

/// <summary>Finds, by branch and bound, the set of tasks of greatest total weight that can run at one time.</summary>
internal sealed class HeaviestSet(SmallProject project)
{
    readonly int[] order = new int[project.Count];
    readonly double[] keys = new double[project.Count];
    double[] weights = [];
    int count;

    public TaskSet Set { get; private set; }

    public double Weight { get; private set; }

    /// <summary>The steps that searches may still take. A search that runs out of them fails.</summary>
    public long Budget { get; set; }

    public bool TryFind(double[] taskWeights)
    {
        (weights, count, Set, Weight) = (taskWeights, 0, default, 0);
        foreach (var task in project.All)
        {
            if (weights[task] > 0)
            {
                (keys[count], order[count]) = (-weights[task], task);
                count++;
            }
        }

        Array.Sort(keys, order, 0, count);
        Extend(default, 0, project.All, 0, project.Capacity);
        return Budget > 0;
    }

    // The recursion is no deeper than the 64 tasks of a set.
    void Extend(TaskSet set, double weight, TaskSet allowed, int from, Vector256<int> free)
    {
        if (weight > Weight)
        {
            (Set, Weight) = (set, weight);
        }

        Budget -= count - from + 1;
        var reachable = weight;
        foreach (var task in order.AsSpan(from, count - from))
        {
            if (allowed.Contains(task) && !Vector256.GreaterThanAny(project.Demands[task], free))
            {
                reachable += weights[task];
            }
            else
            {
                allowed -= task;
            }
        }

        for (var index = from; index < count && reachable > Weight && Budget > 0; index++)
        {
            var task = order[index];
            if (allowed.Contains(task))
            {
                Extend(set + task, weight + weights[task], allowed - project.Excludes[task], index + 1, free - project.Demands[task]);
                reachable -= weights[task];
            }
        }
    }
}
