namespace CpEngine;

/// <summary>How much effort one of several ranked objectives gets, and how much of it may be given up.</summary>
/// <remarks>
/// An objective with a limit of its own keeps the search until it is proved or has used that up, in place of its share
/// of the solve's limit. The search for a first solution counts towards the first objective, but is never cut short.
/// </remarks>
public sealed record ObjectiveOptions
{
    /// <summary>The most time to spend on it. This is checked between turns, which take milliseconds.</summary>
    /// <remarks><see cref="Timeout.InfiniteTimeSpan"/> keeps the search on it until it is proved.</remarks>
    public TimeSpan? TimeLimit { get; init => field = value == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : value; }

    /// <summary>The most work for each worker to spend on it, as in <see cref="SolveOptions.WorkLimit"/>.</summary>
    public long? WorkLimit { get; init; }

    /// <summary>For the sake of later objectives, it may be this much worse than the best value found.</summary>
    public long AbsoluteTolerance { get; init; }

    /// <summary>The same as a fraction of that value, from 0 to 1. The larger of the two tolerances applies.</summary>
    public double RelativeTolerance { get; init; }

    internal bool HasLimit => TimeLimit is not null || WorkLimit is not null;

    /// <summary>The largest cost that is tolerated where <paramref name="least"/> is the best known.</summary>
    /// <remarks>It never rises when that falls. In decimals, 29% of 100 is 29 and not just under.</remarks>
    internal long Ceiling(long least)
    {
        var relative = RelativeTolerance == 0 ? 0 : (long)((decimal)RelativeTolerance * Math.Abs(least));
        return (long)Int128.Min((Int128)least + Math.Max(AbsoluteTolerance, relative), Limits.MaxValue);
    }
}
