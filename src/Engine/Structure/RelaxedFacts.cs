namespace CpEngine.Structure;

/// <summary>A word that only the linear relaxation reads. It is never enforced, and never restated.</summary>
internal abstract record RelaxedFact;

/// <summary>Linear comparisons, which are made only when a relaxation is.</summary>
internal sealed record RowsFact(Func<IEnumerable<Constraint>> Comparisons) : RelaxedFact;

/// <summary>No two of the values are equal.</summary>
internal sealed record DistinctFact(Expr[] Values) : RelaxedFact;

/// <summary>The nodes that are not their own successors form one round trip.</summary>
internal sealed record TourFact(Expr[] Successors) : RelaxedFact;
