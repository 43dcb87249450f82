using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>
/// A plot below the bars: how much of a resource is used beside how much there is, or a material's stock.
/// </summary>
internal sealed class ResourceLoad
{
    public ResourceLoad(ResourceProfile resource, ImmutableArray<ScheduledTask> tasks)
    {
        var lastEnd = tasks.Max(task => task.End) ?? 0;
        Name = resource.Name;
        Load = Steps(resource.Load.IsEmpty ? SumOfDemands(resource, tasks) : resource.Load);
        Capacity = Steps(resource.Capacity.Where((step, index) => index == 0 || step.From < lastEnd));
    }

    public ResourceLoad(StockProfile stock) => (Name, Load, IsStock) = (stock.Name, stock.Levels, true);

    public string Name { get; }

    public bool IsStock { get; }

    public string Title => IsStock ? $"{Name}: stock" : $"{Name}: load and limit";

    /// <summary>The steps of the load or the stock. Before the first it is 0.</summary>
    public ImmutableArray<StockLevel> Load { get; }

    /// <summary>The steps that begin before the schedule ends. A stock has none.</summary>
    public ImmutableArray<StockLevel> Capacity { get; } = [];

    public ImmutableArray<TimeRange> Closed { get; init; } = [];

    /// <summary>The top of the plot: the highest load or capacity, and at least 1.</summary>
    public decimal Peak => field > 0 ? field : field = Load.Concat(Capacity).Select(step => step.Level).Append(1).Max();

    static ImmutableArray<StockLevel> Steps(IEnumerable<ResourceLevel> steps) =>
        [.. steps.Select(step => new StockLevel(step.From, step.Level))];

    static ImmutableArray<ResourceLevel> SumOfDemands(ResourceProfile resource, ImmutableArray<ScheduledTask> tasks)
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
        var steps = changes.Where(change => change.Value != 0)
            .Select(change => new ResourceLevel(change.Key, level += change.Value));
        return [new(changes.Keys.FirstOrDefault(), 0), .. steps];
    }
}
