namespace CpEngine.LaneSearch;

/// <summary>The time at which a unit of capacity goes away. While searching, a lane may run past it, at a price.</summary>
internal sealed class Closing(long time)
{
    public long Time => time;

    /// <summary>What each unit of time past the closing costs.</summary>
    public double Price { get; set; } = 1;

    /// <summary>What each unit of time left unused before the closing earns. It is at most the price.</summary>
    public double Refund { get; set; }

    /// <summary>An estimate of what a unit of time on its lane would save the jobs: its Lagrange multiplier.</summary>
    public double Worth { get; set; }

    public long OverrunOf(long end) => Math.Max(0, end - time);

    public double PenaltyOf(long end) => double.MaxNative(Price * (end - time), Refund * (end - time));
}
