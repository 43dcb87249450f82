using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>
/// Each machine's tasks in order of start. A task that needs several machines is on the list of each, and those that
/// need none share the list whose name is empty.
/// </summary>
internal sealed class MachineLists : OrderedDictionary<string, List<ScheduledTask>>
{
    readonly ILookup<(string Machine, string Task), TimeRange> setups;

    public MachineLists(Schedule schedule)
    {
        setups = schedule.Setups.ToLookup(
            setup => (setup.Machine, setup.Task), setup => new TimeRange(setup.Start, setup.End));
        foreach (var machine in schedule.Machines.Concat(schedule.LostQualifications.Select(loss => loss.Machine)))
        {
            TryAdd(machine, []);
        }

        var running = schedule.Tasks.Where(task => task.IsScheduled);
        foreach (var task in running)
        {
            TryAdd(task.Machine ?? "", []);
        }

        foreach (var task in running.OrderBy(task => task.Start).ThenByDescending(task => task.End))
        {
            this[task.Machine ?? ""].Add(task);
            foreach (var other in task.Resources)
            {
                if (other != task.Machine && TryGetValue(other, out var list))
                {
                    list.Add(task);
                }
            }
        }
    }

    /// <summary>The times at which a task that runs really works.</summary>
    public static IEnumerable<TimeRange> WorkOf(ScheduledTask task) =>
        task.Stretches.IsEmpty ? [new(task.Start.GetValueOrDefault(), task.End.GetValueOrDefault())] : task.Stretches;

    /// <summary>When a machine is set up for a task. Where the schedule does not say, that is just before it.</summary>
    public ImmutableArray<TimeRange> SetupsOf(string machine, ScheduledTask task) =>
        setups.Count > 0 ? [.. setups[(machine, task.Name)]]
        : task is { Setup: > 0, Start: { } start } ? [new(start - task.Setup, start)]
        : [];
}
