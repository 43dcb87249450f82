using CpEngine.Extending;

namespace CpEngine.LocalSearch;

/// <summary>Chooses the built-in heuristics that suit the structure found in a model.</summary>
internal static class StructureHeuristics
{
    /// <summary>Called once for each solve. Each worker makes its own heuristics from the factories, and gives them turns in this order.</summary>
    public static IEnumerable<Func<Heuristic>> For(ModelSnapshot model) => [];
}
