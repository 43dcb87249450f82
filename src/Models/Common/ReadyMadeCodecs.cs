using CpEngine.Extending;
using CpEngine.Models.Batching;
using CpEngine.Models.Charging;
using CpEngine.Models.Deadlines;
using CpEngine.Models.Qualification;

namespace CpEngine.Models;

/// <summary>Lists the codecs of the ready-made models. Each stands in the class that it saves.</summary>
internal static class ReadyMadeCodecs
{
    public static IReadOnlyList<Codec> All { get; } =
    [
        BatchCount.Codec, BatchHeuristic.Codec, BatchingFormulation.Codec,
        CapacityEncoding.Codec, PathHeuristic.Codec,
        OnTimeProfit.Codec, SelectionHeuristic.Codec, SortedJobs.Codec,
        AnnealingHeuristic.Codec, IntervalFormulation.Codec, LeastFlowHeuristic.Codec, StartingHeuristic.Codec,
    ];
}
