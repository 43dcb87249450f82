using System.Collections.Concurrent;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>The heuristics that the automatic search adds for the structure it finds in a model.</summary>
internal static class StructureHeuristics
{
    public static IEnumerable<Func<Heuristic>> For(ModelSnapshot model, StopSignal stop)
    {
        if (NetworkExtractor.Extract(model, model.Objectives.FirstOrDefault(), [], stop) is not { } first) return [];

        // Each objective has a network of its own, which the first worker to get there extracts for all.
        var later = new ConcurrentDictionary<int, Lazy<ModelNetwork?>>();
        ModelNetwork? NetworkFor(int stage, Solution? best) => stage == 0 ? first : later.GetOrAdd(stage, _ => new(() =>
            NetworkExtractor.Extract(model, model.Objectives[stage], model.Objectives[..stage].Select(done => Keep(done, best!)), stop))).Value;
        return [() => new LocalSearchHeuristic(model, NetworkFor)];
    }

    static Constraint Keep(Objective objective, Solution best) =>
        objective.IsMaximized ? objective.Expression >= best[objective.Expression] : objective.Expression <= best[objective.Expression];
}
