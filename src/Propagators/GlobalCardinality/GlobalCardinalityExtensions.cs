namespace CpEngine;

/// <summary>Adds limits on how often values occur to a model.</summary>
public static class GlobalCardinalityExtensions
{
    /// <summary>Says how many of the items take each of some values.</summary>
    /// <param name="model">The model.</param>
    /// <param name="items">What is counted, such as each person's shift on one day.</param>
    /// <param name="counts">Each value with its count: a number, an expression, or the two ends of a range.</param>
    /// <param name="isClosed">Whether the items may take only the listed values. Otherwise any others are free.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    /// <example><code>model.AddGlobalCardinality(shifts, [(Day, 2, 4), (Late, 3), (Night,
    /// nightStaff)]);</code></example>
    public static GlobalCardinality AddGlobalCardinality(
        this Model model,
        IEnumerable<Expr> items,
        IEnumerable<ValueCount> counts,
        bool isClosed = false,
        string? name = null) =>
        (GlobalCardinality)model.Add(new GlobalCardinality(items, counts, isClosed), name);
}
