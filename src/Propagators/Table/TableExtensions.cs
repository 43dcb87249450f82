using System.Numerics;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Adds table constraints to a model.</summary>
public static class TableExtensions
{
    /// <summary>Allows only the listed combinations of values.</summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="columns">The expressions.</param>
    /// <param name="rows">The combinations, each with one value for each column.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    /// <example><code>model.AddTable([colour, size], [[0, 1], [0, 2], [3, 1]]);</code></example>
    public static Table AddTable<T>(this Model model, IEnumerable<Expr> columns, IEnumerable<IEnumerable<T>> rows, string? name = null)
        where T : IBinaryInteger<T> =>
        (Table)model.Add(new Table(columns, IntegerRows.Widen(rows)), name);
}
