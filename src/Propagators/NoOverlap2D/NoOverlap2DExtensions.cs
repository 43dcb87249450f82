namespace CpEngine;

/// <summary>Adds rectangles that do not overlap to a model.</summary>
public static class NoOverlap2DExtensions
{
    /// <summary>Keeps rectangles from overlapping. One without area conflicts with nothing.</summary>
    /// <param name="model">The model.</param>
    /// <param name="rectangles">
    /// The extent of each on the two axes. One is ignored if either interval is absent.
    /// </param>
    /// <param name="name">What to call the constraint in reports.</param>
    /// <example><code>model.AddNoOverlap2D(ships.Select(ship => (ship.Stay, ship.Berth)));</code></example>
    public static NoOverlap2D AddNoOverlap2D(
        this Model model, IEnumerable<(IntervalVar X, IntervalVar Y)> rectangles, string? name = null) =>
        (NoOverlap2D)model.Add(new NoOverlap2D(rectangles), name);
}
