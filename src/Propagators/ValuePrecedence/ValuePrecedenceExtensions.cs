using System.Numerics;

namespace CpEngine;

/// <summary>Adds orders between values to a model.</summary>
public static class ValuePrecedenceExtensions
{
    /// <summary>Lets each of some values appear in a sequence only after the one before it has.</summary>
    /// <typeparam name="T">Any integer type.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="sequence">The expressions, such as the machine of each job.</param>
    /// <param name="values">The values in order, such as machines that are alike. Others are free.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    /// <example><code>model.AddValuePrecedence(machineOf, [0, 1, 2]);</code></example>
    public static ValuePrecedence AddValuePrecedence<T>(
        this Model model, IEnumerable<Expr> sequence, IEnumerable<T> values, string? name = null)
        where T : IBinaryInteger<T> =>
        (ValuePrecedence)model.Add(new ValuePrecedence(sequence, values?.Select(long.CreateChecked)!), name);
}
