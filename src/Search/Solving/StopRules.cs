using CpEngine.Kernel;

namespace CpEngine.Solving;

/// <summary>Decides when a solve ends, and remembers the first reason.</summary>
internal sealed class StopRules(SolveOptions options, Objective[] objectives, CancellationToken cancellation)
{
    StopReason? reason;

    public StopSignal Signal { get; } = new(options.TimeLimit, cancellation);

    public long Solutions { get; private set; }

    /// <summary>Read once all workers have ended. If nothing raised the signal, each of them has done its work.</summary>
    public StopReason Reason => reason ?? (
        Signal.IsCancelled ? StopReason.Cancelled
        : Signal.IsStalled ? StopReason.StallLimit
        : Signal.IsRaised ? StopReason.TimeLimit
        : SpentLimit ?? StopReason.WorkLimit);

    /// <summary>Set by a worker that ends because the unproved objectives have used up their own limits.</summary>
    public StopReason? SpentLimit { get; set; }

    public void Stop(StopReason why)
    {
        if (!Signal.IsRaised)
        {
            reason ??= why;
        }

        Signal.Raise();
    }

    /// <summary>Applies the rules to a new standing. Calls come one at a time.</summary>
    public void Judge(Standing standing, bool isSolution)
    {
        if (isSolution)
        {
            Solutions++;
            var now = Signal.Elapsed;
            Signal.StallAt = options.StallLimit < TimeSpan.MaxValue - now ? now + options.StallLimit : null;
        }

        if (standing.IsFinished)
        {
            Stop(StopReason.Completed);
        }
        else if (standing.Best is null)
        {
            return;
        }
        else if (options.TargetValue is { } target && standing.Leaders[^1].Costs[0] <= objectives[0].Orient(target))
        {
            Stop(StopReason.TargetValue);
        }
        else if (options.GapLimit is { } gap && standing.Stage == objectives.Length - 1
            && standing.Results()[^1].Gap <= gap)
        {
            Stop(StopReason.GapLimit);
        }
        else if (Solutions >= options.SolutionLimit)
        {
            Stop(StopReason.SolutionLimit);
        }
    }
}
