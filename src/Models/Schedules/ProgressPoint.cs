namespace CpEngine.Models;

/// <summary>Where a search stood on its first objective at one moment, in the problem's units.</summary>
/// <param name="Elapsed">The time since the search began.</param>
/// <param name="Value">The best value so far, or null before the first schedule.</param>
/// <param name="Bound">The proven bound so far, or null if none is known.</param>
public sealed record ProgressPoint(TimeSpan Elapsed, decimal? Value, decimal? Bound);
