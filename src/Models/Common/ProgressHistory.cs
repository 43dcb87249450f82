using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>The moments at which a search's value or bound moved, thinned so that a long search keeps a bounded number.</summary>
internal sealed class ProgressHistory
{
    /// <summary>About one for each pixel of a chart.</summary>
    const int MostPoints = 1000;

    List<ProgressPoint> points = [];

    public void Add(ProgressPoint point)
    {
        if (points is [.., var last] && last.Value == point.Value && last.Bound == point.Bound)
        {
            return;
        }

        points.Add(point);
        if (points.Count == MostPoints)
        {
            // Keep the first point, and the last in each of half as many equal stretches of time.
            var stretch = (point.Elapsed.Ticks / (MostPoints / 2)) + 1;
            points = [points[0], .. points.Skip(1).GroupBy(kept => kept.Elapsed.Ticks / stretch, (_, group) => group.Last())];
        }
    }

    public ImmutableArray<ProgressPoint> EndingWith(ProgressPoint last) => [.. points, last];
}
