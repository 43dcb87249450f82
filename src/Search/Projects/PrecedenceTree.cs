using System.Runtime.Intrinsics;

namespace CpEngine.Projects;

/// <summary>An exact search for the shortest schedule of a <see cref="SmallProject"/>, which starts tasks in order of time.</summary>
/// <remarks>
/// Each branch starts one more task as early as it can, but not before the previous one; the earliest start is tried first.
/// Invariant: once a node is left, no way to complete its partial schedule beats <see cref="Limit"/>. Every rule cuts only completions that
/// are too long, or that are no better than some completion of a node that was left earlier, so the rules are safe together:
/// <list type="bullet">
/// <item>A task that an earlier branch started sleeps while it still fits at that start, since it could be shifted back there.</item>
/// <item>No task starts at or after the time by which another could be finished, since that one could be shifted into the gap.</item>
/// <item>A node that <see cref="ExploredStates"/> dominate is skipped.</item>
/// </list>
/// </remarks>
internal sealed class PrecedenceTree
{
    readonly SmallProject project;
    readonly RemainingWork remaining;
    readonly ExploredStates explored = new();
    readonly int[] byTail;
    readonly int[] ends;
    readonly Node[] path;
    int depth;

    public PrecedenceTree(SmallProject project, int limit)
    {
        this.project = project;
        Limit = limit;
        remaining = new RemainingWork(project);
        byTail = [.. project.Tasks.OrderByDescending(task => remaining.Tails[task])];
        ends = new int[project.Count];
        path = [.. Enumerable.Range(0, project.Count + 1).Select(_ => new Node(project.Count))];
        depth = Expand(path[0]) ? 0 : -1;
    }

    /// <summary>
    /// Only schedules that end before this time are sought. It may be lowered at any time, and falls with each schedule found.
    /// </summary>
    public int Limit { get; set; }

    public bool IsFinished => depth < 0 || Limit <= remaining.Bound;

    /// <summary>No schedule ends earlier.</summary>
    public int Bound => IsFinished ? Math.Max(Limit, remaining.Bound) : remaining.Bound;

    /// <summary>Searches up to <paramref name="nodes"/> nodes, and gives the starts of the last schedule found, if any.</summary>
    public int[]? Search(int nodes)
    {
        int[]? found = null;
        for (; nodes > 0 && !IsFinished; nodes--)
        {
            var (node, child) = (path[depth], path[depth + 1]);
            if (node.NextChoice == node.ChoiceCount)
            {
                explored.Add(node.Started, node.Time, node.Running.AsSpan(0, node.RunningCount));
                depth--;
                continue;
            }

            StartNextChoice(node, child);
            if (child.Started != project.All)
            {
                depth += Expand(child) ? 1 : 0;
            }
            else if (ends.Max() < Limit)
            {
                Limit = ends.Max();
                found = [.. ends.Zip(project.Durations, (end, duration) => end - duration)];
            }
        }

        return found;
    }

    void StartNextChoice(Node node, Node child)
    {
        var choice = node.Choices[node.NextChoice++];
        var end = ends[choice.Task] = choice.Time + project.Durations[choice.Task];
        (child.Started, child.Time, child.Asleep, child.RunningCount) = (node.Started + choice.Task, choice.Time, node.Asleep, 0);
        foreach (var item in node.Running.AsSpan(0, node.RunningCount))
        {
            child.Running[child.RunningCount] = item;
            child.RunningCount += item.Time > choice.Time ? 1 : 0;
        }

        new TimedTask(choice.Task, end).InsertInto(child.Running, child.RunningCount++);
        foreach (var task in node.Asleep)
        {
            child.SleepingEnds[task] = node.SleepingEnds[task];
        }

        node.Asleep += choice.Task;
        node.SleepingEnds[choice.Task] = end;
    }

    /// <summary>Lists the choices of a node, and tells whether it is worth entering.</summary>
    bool Expand(Node node)
    {
        var free = project.Capacity;
        foreach (var item in node.Running.AsSpan(0, node.RunningCount))
        {
            free -= project.Demands[item.Task];
        }

        var (count, firstEnd) = (0, int.MaxValue);
        foreach (var task in byTail)
        {
            if (node.Started.Contains(task) || !(project.Before[task] - node.Started).IsEmpty)
            {
                continue;
            }

            var start = EarliestStart(node, task, free);
            if (start + remaining.Tails[task] >= Limit)
            {
                return false;
            }

            if (start == node.Time && node.Asleep.Contains(task))
            {
                firstEnd = Math.Min(firstEnd, node.SleepingEnds[task]);
                continue;
            }

            node.Asleep -= task;
            firstEnd = Math.Min(firstEnd, start + project.Durations[task]);
            new TimedTask(task, start).InsertInto(node.Choices, count++);
        }

        while (count > 0 && node.Choices[count - 1].Time >= firstEnd)
        {
            count--;
        }

        (node.NextChoice, node.ChoiceCount) = (0, count);
        return count > 0
            && !remaining.Overruns(node.Started, ends, node.Choices[0].Time, Limit - 1)
            && !explored.Dominate(node.Started, node.Choices[0].Time, ends);
    }

    // Every started task has started by the node's time, so from then on resources only come free.
    int EarliestStart(Node node, int task, Vector256<int> free)
    {
        var (start, demand, before) = (node.Time, project.Demands[task], project.Before[task]);
        foreach (var item in node.Running.AsSpan(0, node.RunningCount))
        {
            if (before.Contains(item.Task) || Vector256.GreaterThanAny(demand, free))
            {
                start = item.Time;
            }

            free += project.Demands[item.Task];
        }

        return Math.Max(start, project.Releases[task]);
    }

    sealed class Node(int taskCount)
    {
        /// <summary>The tasks that run past <see cref="Time"/>, in order of their ends.</summary>
        public readonly TimedTask[] Running = new TimedTask[taskCount];

        /// <summary>The tasks that may start next, in order of their starts.</summary>
        public readonly TimedTask[] Choices = new TimedTask[taskCount];

        /// <summary>Where each sleeping task ended in the branch that started it.</summary>
        public readonly int[] SleepingEnds = new int[taskCount];

        public TaskSet Started, Asleep;
        public int Time, RunningCount, ChoiceCount, NextChoice;
    }
}
