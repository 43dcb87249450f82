using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>The heuristics that the automatic search adds for the structure it finds in a model.</summary>
internal static class StructureHeuristics
{
    /// <summary>The improver's confidence where local search knows every rule of a shop or a project too.</summary>
    const double SecondPlace = 0.3;

    public static IEnumerable<Func<Heuristic>> For(ModelSnapshot model, bool usesImprover, StopSignal stop)
    {
        var source = new NetworkSource(model, stop);
        var found = source.Relaxed(0, null);
        var improver = !usesImprover || (model.Objectives.Length < 2 && IsTextbook(found))
            ? []
            : Improving.ImproverHeuristic.For(model.ReadStructure(stop), IsKnown(found) ? SecondPlace : 1);
        return found is null ? improver :
        [
            .. improver,
            () => new LocalSearchHeuristic(source),
            .. Pricing.PricingHeuristic.For(source),
            .. LaneSearch.LaneHeuristic.For(source),
        ];
    }

    /// <summary>
    /// Whether local search knows all of the model, and has a search for it that beats the improver's.
    /// </summary>
    /// <remarks>Setups group tasks into campaigns, which the moves of tabu search seldom reorder.</remarks>
    static bool IsTextbook(ModelNetwork? found) => found is { IsWhole: true, Network: var network }
        && (network.MinimizesMakespan
            ? Array.TrueForAll(network.Setups, table => table is null)
                && (!network.HasChoices || IsFlexibleShop(network))
            : Dynasearch.Suits(network));

    static bool IsKnown(ModelNetwork? found) =>
        found is { IsWhole: true, Network: { MinimizesMakespan: true, Successors.ItemCount: > 0 } };

    static bool IsFlexibleShop(TaskNetwork network) =>
        !network.HasResources && network.Successors.ItemCount > 0 && network.Uses.ItemCount <= network.Modes.Length;
}
