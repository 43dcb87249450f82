namespace CpEngine.Improving;

/// <summary>Some positive work at a speed that varies over time, and never stays 0 for ever.</summary>
internal sealed record Pace(StepCurve Speed, long Work)
{
    /// <summary>Raises a start and an end to the earliest pair between which just the work is done.</summary>
    public void Stretch(ref long start, ref long end)
    {
        start = Speed.NextActive(start);
        var reached = Speed.EndOfWork(start, Work);
        if (reached < end)
        {
            start = Speed.NextActive(Speed.TimeOf(Speed.TotalBefore(end - 1) - Work + 1));
            reached = Speed.EndOfWork(start, Work);
        }

        end = reached;
    }

    /// <summary>The latest start from which the work is done by an end.</summary>
    public long Backward(long end) => Speed.TimeOf(Speed.TotalBefore(end) - Work + 1) - 1;
}
