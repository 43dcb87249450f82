namespace CpEngine;

/// <summary>Adds inverse constraints to a model.</summary>
public static class InverseExtensions
{
    /// <summary>Makes two lists permutations of 0 to n − 1 that undo each other.</summary>
    /// <param name="model">The model.</param>
    /// <param name="forward">For example, the position of each job.</param>
    /// <param name="backward">For example, the job at each position.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static Inverse AddInverse(this Model model, IEnumerable<Expr> forward, IEnumerable<Expr> backward, string? name = null) =>
        (Inverse)model.Add(new Inverse(forward, backward), name);
}
