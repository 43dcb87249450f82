namespace CpEngine.Models.Plants;

/// <summary>The parts of a plant's cost.</summary>
internal enum CostTerm
{
    Makespan,
    Tardiness,
    Earliness,
    Completion,
    Setup,
    Rejection,
    Price,

    /// <summary>The price of departing from the last plan, whose weights are inside it.</summary>
    Moves,
}

internal static class CostTerms
{
    public static CostTerm[] All { get; } = Enum.GetValues<CostTerm>();

    /// <summary>Those that a <see cref="PlantObjective"/> weighs.</summary>
    public static CostTerm[] Weighted { get; } = All[..^1];

    public static string Name(this CostTerm term) => term.ToString().ToLowerInvariant();

    public static bool IsTime(this CostTerm term) => term <= CostTerm.Setup;

    public static decimal Of(this PlantObjective weights, CostTerm term) => term switch
    {
        CostTerm.Makespan => weights.Makespan,
        CostTerm.Tardiness => weights.Tardiness,
        CostTerm.Earliness => weights.Earliness,
        CostTerm.Completion => weights.Completion,
        CostTerm.Setup => weights.Setup,
        CostTerm.Rejection => weights.Rejection,
        CostTerm.Price => weights.Price,
        _ => 1,
    };
}
