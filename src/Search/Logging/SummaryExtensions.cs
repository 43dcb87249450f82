namespace CpEngine;

/// <summary>Sums a model up.</summary>
public static class SummaryExtensions
{
    /// <summary>
    /// Counts a model's parts, and reads its structure as the automatic search does. It solves nothing.
    /// </summary>
    public static ModelSummary Summarize(this Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new ModelSummary(model.Snapshot());
    }
}
