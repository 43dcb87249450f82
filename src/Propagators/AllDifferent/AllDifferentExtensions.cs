namespace CpEngine;

/// <summary>Adds all-different constraints to a model.</summary>
public static class AllDifferentExtensions
{
    /// <summary>Gives the expressions values that all differ.</summary>
    /// <param name="model">The model.</param>
    /// <param name="expressions">What must differ.</param>
    /// <param name="strength">How hard to filter.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static AllDifferent AddAllDifferent(
        this Model model,
        IEnumerable<Expr> expressions,
        AllDifferentStrength strength = AllDifferentStrength.Bounds,
        string? name = null) =>
        (AllDifferent)model.Add(new AllDifferent(expressions, strength), name);
}
