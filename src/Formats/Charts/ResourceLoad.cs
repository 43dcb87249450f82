using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>How much of a resource a schedule uses over time, beside how much there is.</summary>
internal sealed class ResourceLoad
{
    public ResourceLoad(ResourceProfile resource, ImmutableArray<ScheduledTask> tasks)
    {
        var changes = new SortedDictionary<decimal, long>();
        foreach (var (task, demand) in tasks.Zip(resource.Demands))
        {
            if (task is { Start: { } start, End: { } end } && demand != 0)
            {
                changes[start] = changes.GetValueOrDefault(start) + demand;
                changes[end] = changes.GetValueOrDefault(end) - demand;
            }
        }

        var level = 0L;
        Name = resource.Name;
        var steps = changes.Where(change => change.Value != 0).Select(change => new ResourceLevel(change.Key, level += change.Value));
        Load = [new(changes.Keys.FirstOrDefault(), 0), .. steps];
        var lastEnd = tasks.Max(task => task.End) ?? 0;
        Capacity = [.. resource.Capacity.Where((step, index) => index == 0 || step.From < lastEnd)];
        Peak = Math.Max(1, Load.Concat(Capacity).Select(step => step.Level).DefaultIfEmpty().Max());
    }

    public string Name { get; }

    /// <summary>The steps of the load. They begin and end at 0, so that their outline closes on the axis.</summary>
    public ImmutableArray<ResourceLevel> Load { get; }

    /// <summary>The steps that begin before the schedule ends.</summary>
    public ImmutableArray<ResourceLevel> Capacity { get; }

    /// <summary>The top of the plot: the highest load or capacity, and at least 1.</summary>
    public long Peak { get; }
}
