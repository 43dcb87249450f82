namespace CpEngine.Models;

/// <summary>Where a search stood on its first objective at one moment, in the problem's units.</summary>
public sealed record ProgressPoint
{
    /// <summary>States the value and the bound at one moment.</summary>
    public ProgressPoint(TimeSpan elapsed, decimal? value, decimal? bound) => (Elapsed, Value, Bound) = (elapsed, value, bound);

    /// <summary>The time since the search began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The best value so far, or null before the first schedule.</summary>
    public decimal? Value { get; }

    /// <summary>The proven bound so far, or null if none is known.</summary>
    public decimal? Bound { get; }
}
