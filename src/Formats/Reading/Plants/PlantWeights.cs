using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>The weights in a plant's cost, by the names that files give them.</summary>
internal static class PlantWeights
{
    public static string[] Names { get; } =
        ["makespan", "tardiness", "earliness", "completion", "setup", "rejection", "price"];

    public static PlantObjective Of(Func<string, decimal> weight) => new()
    {
        Makespan = weight("makespan"),
        Tardiness = weight("tardiness"),
        Earliness = weight("earliness"),
        Completion = weight("completion"),
        Setup = weight("setup"),
        Rejection = weight("rejection"),
        Price = weight("price"),
    };
}
