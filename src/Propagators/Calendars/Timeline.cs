namespace CpEngine.Propagators;

/// <summary>The open and the closed times of a calendar, seen in one direction of time.</summary>
internal sealed class Timeline(PeriodicSet closed)
{
    public PeriodicSet Closed => closed;

    public PeriodicSet Open { get; } = closed.Complement();

    /// <summary>The first start from <paramref name="time"/> on with <paramref name="length"/> open units in a row, or never.</summary>
    /// <param name="time">The earliest start.</param>
    /// <param name="length">A positive length.</param>
    /// <param name="steps">The number of open windows that were tried.</param>
    public long FirstFit(long time, long length, out int steps)
    {
        // A window that repeats is met in full within two periods, so a search that long without a fit rules out all of that kind.
        var leaveHeadAt = time + (2 * closed.Period);
        var giveUpAt = Math.Max(time, closed.Until) + (2 * closed.Period);
        for (steps = 1; time < giveUpAt; steps++)
        {
            var start = Open.Next(time);
            var end = start == PeriodicSet.Never ? start : closed.Next(start);
            if (end == PeriodicSet.Never || end - start >= length)
            {
                return start;
            }

            time = end > leaveHeadAt ? Math.Max(end, closed.From - closed.Period) : end;
        }

        return PeriodicSet.Never;
    }

    /// <summary>The length of the longest open window; beyond every length if one has no end.</summary>
    public long LongestWindow()
    {
        var longest = 0L;
        for (var time = closed.From - closed.Period; time < closed.Until + closed.Period;)
        {
            var start = Open.Next(time);
            if (start == PeriodicSet.Never)
            {
                break;
            }

            time = closed.Next(start);
            var isEndless = time == PeriodicSet.Never || closed.Previous(start) == -PeriodicSet.Never;
            longest = Math.Max(longest, isEndless ? PeriodicSet.Never : time - start);
        }

        return longest;
    }
}
