namespace CpEngine;

/// <summary>Adds rules on the pattern of a sequence to a model.</summary>
public static class RegularExtensions
{
    /// <summary>Allows only the sequences of values that an automaton accepts.</summary>
    /// <param name="model">The model.</param>
    /// <param name="sequence">What is read, such as one person's shift on each day.</param>
    /// <param name="automaton">The sequences allowed.</param>
    /// <param name="cost">If given, it equals the sum of the costs of the transitions taken.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    /// <example>
    /// No 1 follows a 1: <code>model.AddRegular(days, new Automaton(0, [0, 1], [(0, 0, 0), (0, 1, 1), (1, 0,
    /// 0)]));</code> </example>
    public static Regular AddRegular(
        this Model model, IEnumerable<Expr> sequence, Automaton automaton, Expr? cost = null, string? name = null) =>
        (Regular)model.Add(new Regular(sequence, automaton, cost), name);
}
