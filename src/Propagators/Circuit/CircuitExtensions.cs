namespace CpEngine;

/// <summary>Adds circuit constraints to a model.</summary>
public static class CircuitExtensions
{
    /// <summary>Makes the successors one round trip through all of the nodes 0 to n − 1.</summary>
    /// <param name="model">The model.</param>
    /// <param name="successors">For each node, the one that comes next.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static Circuit AddCircuit(this Model model, IEnumerable<Expr> successors, string? name = null) =>
        (Circuit)model.Add(new Circuit(successors), name);
}
