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

    /// <summary>Makes the successors one round trip through some of the nodes. The others follow themselves.</summary>
    /// <param name="model">The model.</param>
    /// <param name="successors">For each node, the one that comes next, or itself if it is left out.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static Subcircuit AddSubcircuit(this Model model, IEnumerable<Expr> successors, string? name = null) =>
        (Subcircuit)model.Add(new Subcircuit(successors), name);
}
