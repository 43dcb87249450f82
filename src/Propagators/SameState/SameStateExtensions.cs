using System.Numerics;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Adds same-state constraints to a model.</summary>
public static class SameStateExtensions
{
    /// <summary>
    /// Lets intervals overlap only if they have the same state. Absent ones, and those of length 0, conflict with nothing.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="tasks">Each interval with its state, a number from 0.</param>
    /// <exception cref="ArgumentException">A state is negative.</exception>
    public static SameState AddSameState(this Model model, IEnumerable<(IntervalVar Interval, int State)> tasks) =>
        model.AddSameState(tasks, name: null);

    /// <summary>
    /// Lets intervals overlap only if they have the same state. Absent ones, and those of length 0, conflict with nothing.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="tasks">Each interval with its state, a number from 0.</param>
    /// <param name="name">What to call the constraint in reports, such as the oven's name.</param>
    /// <exception cref="ArgumentException">A state is negative.</exception>
    public static SameState AddSameState(this Model model, IEnumerable<(IntervalVar Interval, int State)> tasks, string? name) =>
        (SameState)model.Add(new SameState(tasks), name);

    /// <summary>Lets intervals overlap only if they have the same state, and keeps those of different states some time apart.</summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="tasks">Each interval with its state, a number from 0.</param>
    /// <param name="changeovers">
    /// At [a][b], the least time from the end of any interval in state a to the start of any later one in state b. Its diagonal must be 0.
    /// </param>
    /// <param name="name">What to call the constraint in reports, such as the oven's name.</param>
    /// <exception cref="ArgumentException">A state is negative or not in the matrix, or the matrix is not as described.</exception>
    /// <example><code>model.AddSameState([(bread, 0), (rolls, 0), (meringue, 1)], [[0, 20], [5, 0]], "oven");</code></example>
    public static SameState AddSameState<T>(
        this Model model,
        IEnumerable<(IntervalVar Interval, int State)> tasks,
        IEnumerable<IEnumerable<T>> changeovers,
        string? name = null)
        where T : IBinaryInteger<T> =>
        (SameState)model.Add(new SameState(tasks, IntegerRows.Widen(changeovers)), name);
}
