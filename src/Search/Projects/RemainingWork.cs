using System.Runtime.Intrinsics;

namespace CpEngine.Projects;

/// <summary>Lower bounds on the time that the unfinished part of a project still takes, from paths and from implied resources.</summary>
internal sealed class RemainingWork
{
    /// <summary>The steps allowed for finding one implied resource: about a millisecond.</summary>
    const long BudgetPerResource = 500_000;

    /// <summary>So many implied resources are fitted to ever later parts of the project, and the others to earlier parts.</summary>
    const int LateParts = 5;

    readonly SmallProject project;
    readonly int[] byWorkAfter;
    readonly Vector256<int>[] demands;
    readonly Vector256<int> capacity = Vector256<int>.One;
    readonly int enoughTime;

    public RemainingWork(SmallProject project)
    {
        this.project = project;
        var heaviest = new HeaviestSet(project);
        ImpliedResource? ResourceFor(TaskSet tasks)
        {
            heaviest.Budget = BudgetPerResource;
            return tasks.IsEmpty ? null : ImpliedResource.Find(project, tasks, heaviest);
        }

        Tails = new int[project.Count];
        foreach (var task in project.Tasks.Reverse())
        {
            var after = project.After[task];
            var path = project.Tasks.Where(after.Contains).Select(later => Tails[later]).DefaultIfEmpty().Max();
            Tails[task] = project.Durations[task] + Math.Max(path, ResourceFor(after)?.TimeFor(project, after) ?? 0);
        }

        byWorkAfter = [.. project.Tasks.OrderBy(task => project.Durations[task] - Tails[task])];
        demands = new Vector256<int>[project.Count];
        enoughTime = project.Durations.Sum();
        Bound = project.Tasks.Max(task => project.Releases[task] + Tails[task]);
        for (var index = 0; index < Vector256<int>.Count; index++)
        {
            if (ResourceFor(Part(index)) is { } resource)
            {
                capacity = capacity.WithElement(index, resource.Capacity);
                demands = [.. demands.Zip(resource.Demands, (others, demand) => others.WithElement(index, demand))];
                enoughTime = Math.Min(enoughTime, int.MaxValue / resource.Capacity);
                Bound = Math.Max(Bound, resource.TimeFor(project, project.All));
            }
        }
    }

    /// <summary>For each task, the least time from its start to the end of the project.</summary>
    public int[] Tails { get; }

    /// <summary>No schedule ends earlier.</summary>
    public int Bound { get; }

    /// <summary>Tells whether the work left at <paramref name="time"/> cannot be done by <paramref name="deadline"/>.</summary>
    /// <param name="started">The tasks that have started. All others start at the time or later.</param>
    /// <param name="ends">The ends of those tasks.</param>
    /// <param name="time">The present.</param>
    /// <param name="deadline">The latest end of the project.</param>
    public bool Overruns(TaskSet started, int[] ends, int time, int deadline)
    {
        var (energy, durations) = (Vector256<int>.Zero, project.Durations);
        foreach (var task in byWorkAfter)
        {
            var left = started.Contains(task) ? ends[task] - time : durations[task];
            var room = deadline - (Tails[task] - durations[task]) - time;
            if (left > 0)
            {
                energy += demands[task] * left;
                if (room < left || (room <= enoughTime && Vector256.GreaterThanAny(energy, capacity * room)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    TaskSet Part(int index) => TaskSet.Of(index < LateParts
        ? project.Tasks.OrderBy(task => Tails[task]).Take(project.Count - (project.Count * index / (LateParts + 2)))
        : byWorkAfter.Take(project.Count - (project.Count * (index + 1 - LateParts) / LateParts)));
}
