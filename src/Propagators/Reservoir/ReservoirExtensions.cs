namespace CpEngine;

/// <summary>Adds reservoirs to a model.</summary>
public static class ReservoirExtensions
{
    /// <summary>Keeps a stock within limits while events fill and draw it. Simultaneous events offset each other.</summary>
    /// <param name="model">The model.</param>
    /// <param name="events">
    /// When the level changes and by how much, such as <c>(mix.End, +3)</c>, <c>(bake.Start, -2)</c> or a delivery <c>(40, +10)</c>.
    /// Those of an absent interval do not happen.
    /// </param>
    /// <param name="min">The lowest level allowed.</param>
    /// <param name="max">The highest level allowed, if there is one.</param>
    /// <param name="initial">The level before the first event.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static Reservoir AddReservoir(
        this Model model,
        IEnumerable<(IntVar Time, long Change)> events,
        long min = 0,
        long? max = null,
        long initial = 0,
        string? name = null) => (Reservoir)model.Add(new Reservoir(events, min, max, initial), name);
}
