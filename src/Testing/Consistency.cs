namespace CpEngine.Testing;

/// <summary>How much a propagator claims to remove.</summary>
public enum Consistency
{
    /// <summary>Each variable's minimum and maximum are part of a solution that lies within the others' bounds, holes ignored.</summary>
    Bounds,

    /// <summary>Each value left is part of a solution made of values that are left.</summary>
    Domain,
}
