using System.Runtime.Intrinsics;

namespace CpEngine.Projects;

/// <summary>
/// The small project that a model contains. It leaves out whatever it cannot express, so it is never harder than the model.
/// </summary>
/// <param name="Project">The tasks, resources and precedences.</param>
/// <param name="Starts">The start of each task in the model.</param>
/// <param name="Origin">The model's time at the project's time 0.</param>
/// <param name="Offset">The model's first objective is at least the project's makespan plus this.</param>
internal sealed record ProjectInModel(SmallProject Project, IntVar[] Starts, long Origin, long Offset)
{
    /// <summary>A model with more constraints than this is not a small project, and is not searched for one.</summary>
    const int MaxConstraints = 5000;

    /// <summary>Finds the project, if the model has a cumulative and minimises something that follows the ends of a few tasks.</summary>
    public static ProjectInModel? Find(ModelSnapshot model)
    {
        if (model.Objectives is not [{ IsMaximized: false } objective, ..] || model.Constraints.Length > MaxConstraints
            || !Array.Exists(model.Constraints, added => added.Constraint is Cumulative))
        {
            return null;
        }

        // Intervals with the same start and length are one task.
        var found = model.Intervals.Select(TaskOf).OfType<FixedTask>().Distinct().ToArray();
        if (found.Length > TaskSet.MaxCount)
        {
            return null;
        }

        var graph = new DifferenceGraph(model);
        var places = Array.ConvertAll(found, task => graph.Locate(task.Start)!.Value);
        if (graph.Locate(objective.Expression) is not { } goal)
        {
            return null;
        }

        var lags = Array.ConvertAll(places, place => graph.LagsFrom(place.Node));
        long? Gap(int task, (int Node, long Offset) to) => lags[task][to.Node] + to.Offset - places[task].Offset - found[task].Length;
        int[] counted = [.. Enumerable.Range(0, found.Length).Where(task => Gap(task, goal) is not null)];
        int[] order = [.. counted.OrderBy(task => counted.Count(other => Gap(other, places[task]) >= 0))];
        TaskSet Predecessors(int task, int rank) =>
            TaskSet.Of(Enumerable.Range(0, rank).Where(earlier => Gap(order[earlier], places[task]) >= 0));

        return order.Length == 0 ? null : Build(
            model,
            Array.ConvertAll(order, task => found[task]),
            [.. order.Select(Predecessors)],
            order.Min(task => Gap(task, goal).GetValueOrDefault()));
    }

    static ProjectInModel? Build(ModelSnapshot model, FixedTask[] tasks, TaskSet[] predecessors, long gap)
    {
        var origin = tasks.Min(task => task.Start.LowerBound);
        if (tasks.Sum(task => (double)task.Length) + tasks.Max(task => task.Start.LowerBound - origin) >= SmallProject.MaxValue)
        {
            return null;
        }

        var (demands, capacity) = (new Vector256<int>[tasks.Length], Vector256<int>.Zero);
        foreach (var (index, resource) in Resources(model, tasks).Take(SmallProject.MaxResources).Index())
        {
            capacity = capacity.WithElement(index, (int)resource.Capacity);
            demands = [.. demands.Zip(resource.Demands, (others, demand) => others.WithElement(index, (int)demand))];
        }

        int[] releases = [.. tasks.Select(task => (int)(task.Start.LowerBound - origin))];
        var project = new SmallProject([.. tasks.Select(task => (int)task.Length)], releases, predecessors, demands, capacity);
        return new(project, [.. tasks.Select(task => task.Start)], origin, origin + gap);
    }

    static IEnumerable<(long[] Demands, long Capacity)> Resources(ModelSnapshot model, FixedTask[] tasks)
    {
        foreach (var added in model.Constraints)
        {
            (IEnumerable<(IntervalVar, IntVar)> users, var capacity) = added.Constraint switch
            {
                Cumulative resource => (resource.Tasks.AsEnumerable(), resource.Capacity.Level.UpperBound + resource.Capacity.Profile.Max),
                NoOverlap machine => (machine.Intervals.Select(interval => (interval, (IntVar)1)), 1L),
                _ => (Enumerable.Empty<(IntervalVar, IntVar)>(), 0L),
            };
            var demands = new long[tasks.Length];
            foreach (var (interval, demand) in users)
            {
                if (TaskOf(interval) is { } task && Array.IndexOf(tasks, task) is >= 0 and var index)
                {
                    demands[index] += Math.Min(demand.LowerBound, SmallProject.MaxValue);
                }
            }

            if (capacity < SmallProject.MaxValue && demands.Sum() > capacity && demands.Max() <= capacity)
            {
                yield return (demands, capacity);
            }
        }
    }

    static FixedTask? TaskOf(IntervalVar interval) =>
        interval is { Presence.LowerBound: 1, Start: { Info: not null, IsNegated: false }, Length.LowerBound: > 0 and var length }
        && length == interval.Length.UpperBound
            ? new(interval.Start, length)
            : null;

    sealed record FixedTask(IntVar Start, long Length);
}
