namespace CpEngine.Models.Plants;

/// <summary>A time at which a task could not have run, and why.</summary>
/// <param name="Start">When it begins.</param>
/// <param name="End">When it ends.</param>
/// <param name="Cause">The kind of obstacle.</param>
/// <param name="Subject">The resource, or the linked task.</param>
/// <param name="Detail">The task that had the resource, or the words for a cause of no other kind.</param>
internal readonly record struct Obstacle(
    long Start, long End, DelayCause Cause, string? Subject, string? Detail = null);

/// <summary>Finds what stood in the way of a task of a timetable before it started.</summary>
internal sealed class Obstacles(Timetable table)
{
    readonly Dictionary<ResourceData, List<Obstacle>> occupations = [];
    readonly Dictionary<ResourceData, List<(long Time, Int128 Level)>> levels = [];

    /// <summary>
    /// The obstacles in a range, as lists that are each in order of time. Where two coincide, the earlier list says
    /// more: it is no use to know that a machine was busy while the material was missing.
    /// </summary>
    public IEnumerable<IEnumerable<Obstacle>> Of(TaskData task, long start, long end)
    {
        var uses = table.ModeOf(task).Uses;
        var occupied = table[task].Length == 0 ? [] : uses;
        return task.Takes.Select(use => Shortage(use, start, end))
            .Concat(occupied.Select(use => Closures(use.Resource, start, end)))
            .Concat(occupied.Where(use => use.Resource.IsStation).Select(use => Occupations(use.Resource, start, end)))
            .Concat(occupied.Where(use => use is { Resource.Kind: ResourceKind.Crew, Amount: > 0 })
                .Select(use => Overloads(use, start, end)));
    }

    public static IEnumerable<Obstacle> Closures(ResourceData resource, long start, long end) =>
        resource.Hours.Closed(start, end)
            .Select(closed => new Obstacle(closed.Start, closed.End, DelayCause.Shift, resource.Name));

    /// <summary>The steps of a stock, or of what is free of a crew, that meet a range.</summary>
    IEnumerable<(long Start, long End, Int128 Level)> Levels(ResourceData resource, long start, long end)
    {
        if (!levels.TryGetValue(resource, out var steps))
        {
            levels[resource] = steps = resource.Kind == ResourceKind.Material ? table.Stock(resource) : Free(resource);
        }

        for (var i = Steps.At(steps, step => step.Time, start); i < steps.Count && steps[i].Time < end; i++)
        {
            yield return (steps[i].Time, i + 1 < steps.Count ? steps[i + 1].Time : end, steps[i].Level);
        }
    }

    List<(long Time, Int128 Level)> Free(ResourceData crew) =>
        [.. table.LoadAndCapacity(crew).Select(step => (step.Time, (Int128)step.Capacity - step.Load))];

    /// <summary>
    /// To take it sooner would leave some later time short, so the shortage reaches back to the start.
    /// </summary>
    IEnumerable<Obstacle> Shortage(Use use, long start, long end) => Levels(use.Resource, start, end)
        .Where(step => step.Level < use.Amount).TakeLast(1)
        .Select(step => new Obstacle(start, step.End, DelayCause.Material, use.Resource.Name));

    IEnumerable<Obstacle> Overloads(Use use, long start, long end) => Levels(use.Resource, start, end)
        .Where(step => step.Level < use.Amount)
        .Select(step => new Obstacle(step.Start, step.End, DelayCause.Crew, use.Resource.Name));

    IEnumerable<Obstacle> Occupations(ResourceData machine, long start, long end)
    {
        if (!occupations.TryGetValue(machine, out var all))
        {
            var work = table.SequenceOn(machine).Select(task =>
                new Obstacle(table[task].Start, table[task].End, DelayCause.Machine, machine.Name, task.Name));
            var setups = table.SetupsOn(machine).Where(setup => setup.End > setup.Start)
                .Select(setup => new Obstacle(setup.Start, setup.End, DelayCause.Setup, machine.Name));
            occupations[machine] = all = [.. work.Concat(setups).OrderBy(obstacle => obstacle.Start)];
        }

        return all.Skip(Steps.At(all, obstacle => obstacle.Start, start)).TakeWhile(obstacle => obstacle.Start < end);
    }
}
