using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpEngine;

/// <summary>Adds limits on the usage of a resource to a model.</summary>
public static class CumulativeExtensions
{
    /// <summary>Keeps the total demand of the running tasks within a capacity at all times.</summary>
    /// <param name="model">The model.</param>
    /// <param name="tasks">Each interval, and the number or variable that it takes while it runs.</param>
    /// <param name="capacity">A number, a variable or a <see cref="StepFunction"/>.</param>
    /// <example><code>model.AddCumulative([(weld, 2), (paint, 1)], StepFunction.Of((0, 2), (8, 3)));</code></example>
    public static Cumulative AddCumulative(
        this Model model, IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks, ResourceLimit capacity) =>
        model.AddCumulative(tasks, capacity, name: null);

    /// <summary>Keeps the total demand of the running tasks within a capacity at all times.</summary>
    /// <param name="model">The model.</param>
    /// <param name="tasks">Each interval, and the number or variable that it takes while it runs.</param>
    /// <param name="capacity">A number, a variable or a <see cref="StepFunction"/>.</param>
    /// <param name="name">What to call the constraint in reports, such as the resource's name.</param>
    public static Cumulative AddCumulative(
        this Model model, IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks, ResourceLimit capacity, string? name) =>
        (Cumulative)model.Add(new Cumulative(tasks, capacity), name);

    /// <inheritdoc cref="AddCumulative(Model, IEnumerable{ValueTuple{IntervalVar, IntVar}}, ResourceLimit)"/>
    [OverloadResolutionPriority(-1)]
    public static Cumulative AddCumulative<T>(this Model model, IEnumerable<(IntervalVar Interval, T Demand)> tasks, ResourceLimit capacity)
        where T : IBinaryInteger<T> =>
        model.AddCumulative(tasks, capacity, name: null);

    /// <inheritdoc cref="AddCumulative(Model, IEnumerable{ValueTuple{IntervalVar, IntVar}}, ResourceLimit, string)"/>
    [OverloadResolutionPriority(-1)]
    public static Cumulative AddCumulative<T>(
        this Model model, IEnumerable<(IntervalVar Interval, T Demand)> tasks, ResourceLimit capacity, string? name)
        where T : IBinaryInteger<T> =>
        model.AddCumulative(tasks.Select(task => (task.Interval, IntVar.Constant(long.CreateChecked(task.Demand)))), capacity, name);

    /// <summary>Keeps the total demand of the running intervals within a capacity at all times.</summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="intervals">The tasks.</param>
    /// <param name="demands">What each of them takes while it runs.</param>
    /// <param name="capacity">A number, a variable or a <see cref="StepFunction"/>.</param>
    /// <param name="name">What to call the constraint in reports, such as the resource's name.</param>
    public static Cumulative AddCumulative<T>(
        this Model model, IEnumerable<IntervalVar> intervals, IEnumerable<T> demands, ResourceLimit capacity, string? name = null)
        where T : IBinaryInteger<T>
    {
        var (tasks, amounts) = (intervals.ToArray(), demands.ToArray());
        return tasks.Length == amounts.Length
            ? model.AddCumulative(tasks.Zip(amounts), capacity, name)
            : throw new ArgumentException($"There are {tasks.Length} intervals, but {amounts.Length} demands.", nameof(demands));
    }

    /// <summary>Keeps the total demand of the running tasks at or above a minimum throughout a window.</summary>
    /// <param name="model">The model.</param>
    /// <param name="tasks">Each interval, and the number or variable that it gives while it runs.</param>
    /// <param name="from">The first time of the window.</param>
    /// <param name="to">The first time after it.</param>
    /// <param name="minimum">A number or a variable.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static MinimumUsage AddMinimumUsage(
        this Model model,
        IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks,
        long from,
        long to,
        IntVar minimum,
        string? name = null) =>
        (MinimumUsage)model.Add(new MinimumUsage(tasks, from, to, minimum), name);
}
