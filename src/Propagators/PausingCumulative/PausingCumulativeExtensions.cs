using System.Numerics;

namespace CpEngine;

/// <summary>Adds resources that tasks give back while they pause.</summary>
public static class PausingCumulativeExtensions
{
    /// <summary>
    /// Keeps the total demand of the working tasks within a capacity at all times. A task takes nothing during the
    /// breaks of its calendar, and may neither begin nor finish in one.
    /// </summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="tasks">
    /// Each interval, what it takes while it works, and the calendar over whose breaks it pauses. For a task that never
    /// pauses, that is <see cref="WorkCalendar.AlwaysOpen"/>.
    /// </param>
    /// <param name="capacity">A number, a variable or a <see cref="StepFunction"/>.</param>
    /// <param name="name">What to call the constraint in reports, such as the crew's name.</param>
    /// <exception cref="ArgumentException">
    /// A demand is negative, or the capacity belongs to an optional interval.
    /// </exception>
    /// <example><code>model.AddPausingCumulative([(weld, 2, days), (paint, 1, nights)], 2, "fitters");</code></example>
    public static PausingCumulative AddPausingCumulative<T>(
        this Model model,
        IEnumerable<(IntervalVar Interval, T Demand, WorkCalendar Calendar)> tasks,
        ResourceLimit capacity,
        string? name = null)
        where T : IBinaryInteger<T>
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(tasks);
        var uses = tasks.Select(task => (task.Interval, long.CreateChecked(task.Demand), task.Calendar));
        return (PausingCumulative)model.Add(new PausingCumulative(uses, capacity), name);
    }
}
