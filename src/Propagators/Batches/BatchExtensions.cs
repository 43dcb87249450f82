using System.Numerics;

namespace CpEngine;

/// <summary>Adds batch machines to a model.</summary>
public static class BatchExtensions
{
    /// <summary>
    /// Runs tasks in batches, one batch at a time. Those of a batch are of one family, start and end together, and fit
    /// the room.
    /// </summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="tasks">Each interval with its family, a number from 0, and the room that it takes.</param>
    /// <param name="room">What the sizes of a batch may add up to.</param>
    /// <param name="name">What to call the constraint in reports, such as the oven's name.</param>
    /// <exception cref="ArgumentException">A family, a size or the room is negative.</exception>
    /// <example><code>
    /// model.AddBatches([(bread, 0, 2), (rolls, 0, 1), (meringue, 1, 1)], room: 3, "oven");
    /// </code></example>
    public static Batches AddBatches<T>(
        this Model model, IEnumerable<(IntervalVar Interval, int Family, T Size)> tasks, long room, string? name = null)
        where T : IBinaryInteger<T>
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(tasks);
        var sized = tasks.Select(task => (task.Interval, task.Family, long.CreateChecked(task.Size)));
        return (Batches)model.Add(new Batches(sized, room), name);
    }
}
