namespace CpEngine;

/// <summary>Adds orders between lists to a model.</summary>
public static class LexicographicOrderExtensions
{
    /// <summary>Keeps one list no later than another in a dictionary: the first difference decides.</summary>
    /// <param name="model">The model.</param>
    /// <param name="first">For example, the roster of one of two people who could swap theirs.</param>
    /// <param name="second">For example, the roster of the other.</param>
    /// <param name="isStrict">Whether they must differ.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static LexicographicOrder AddLexicographicOrder(
        this Model model,
        IEnumerable<Expr> first,
        IEnumerable<Expr> second,
        bool isStrict = false,
        string? name = null) =>
        (LexicographicOrder)model.Add(new LexicographicOrder(first, second, isStrict), name);
}
