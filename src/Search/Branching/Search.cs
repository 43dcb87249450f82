using CpEngine.Branching;
using CpEngine.Extending;

namespace CpEngine;

/// <summary>An immutable description of how to branch, given in <see cref="SolveOptions.Search"/>.</summary>
/// <remarks>
/// A search only orders the tree. The opposite of every decision is explored too, so none can lose a solution or fake a proof.
/// </remarks>
public abstract class Search
{
    /// <summary>Runs searches as phases: each decides only when those before it have nothing left to decide.</summary>
    public static Search Sequence(params IEnumerable<Search> phases) => new SequenceSearch(Listed(phases, nameof(phases)));

    /// <summary>Picks a variable and halves its range, until all are fixed.</summary>
    /// <param name="variables">What to branch on.</param>
    /// <param name="variableOrder">Which comes next; by default <see cref="VariableOrder.Input"/>. It is asked after each split.</param>
    /// <param name="valueOrder">The half that holds its value comes first; by default <see cref="ValueOrder.Ascending"/>.</param>
    public static Search SplitDomain(IEnumerable<IntVar> variables, VariableOrder? variableOrder = null, ValueOrder? valueOrder = null) =>
        new VariableSearch(Listed(variables, nameof(variables)), variableOrder, valueOrder, splits: true);

    /// <summary>Picks a variable and gives it a value, until all are fixed. The other branch removes that value.</summary>
    /// <param name="variables">What to branch on.</param>
    /// <param name="variableOrder">Which comes next; by default <see cref="VariableOrder.Input"/>.</param>
    /// <param name="valueOrder">Which value to try; by default <see cref="ValueOrder.Ascending"/>.</param>
    public static Search AssignValue(IEnumerable<IntVar> variables, VariableOrder? variableOrder = null, ValueOrder? valueOrder = null) =>
        new VariableSearch(Listed(variables, nameof(variables)), variableOrder, valueOrder, splits: false);

    /// <summary>Takes the first disjunction of which no alternative holds yet, and tries its alternatives in order.</summary>
    /// <param name="disjunctions">
    /// Each is an "or" of any constraints, a <see cref="NoOverlap"/>, or an "and" of such. A no-overlap stands for its pairs in the order
    /// (0, 1), (0, 2), … (1, 2), …, with the task that is listed earlier tried first.
    /// </param>
    /// <exception cref="ArgumentException">One of them is no disjunction.</exception>
    public static Search SettleDisjunction(params IEnumerable<Constraint> disjunctions) =>
        new DisjunctionSearch(Listed(disjunctions, nameof(disjunctions)));

    /// <summary>Builds a schedule from left to right: starts the task that can start first, or else postpones it.</summary>
    /// <remarks>
    /// Ties go to the earlier latest end. A postponed task waits until something moves its earliest start, or no other task is left.
    /// An optional task is tried as present first, and one of variable length as short as it can be.
    /// </remarks>
    public static Search SetTimes(params IEnumerable<IntervalVar> intervals) => new SetTimesSearch(Listed(intervals, nameof(intervals)));

    /// <summary>
    /// Creates the brancher for one run. It may use <paramref name="setup"/> to get views and literals, but adds no constraint.
    /// </summary>
    public abstract Brancher CreateBrancher(Setup setup);

    static T[] Listed<T>(IEnumerable<T> items, string name)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(items, name);
        T[] listed = [.. items];
        return Array.FindIndex(listed, item => item is null) is >= 0 and var position
            ? throw new ArgumentException($"Element {position} is null.", name)
            : listed;
    }
}
