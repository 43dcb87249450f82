using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Decides when to look for further rows, and for which kind, so that each gets a part of the work.</summary>
/// <remarks>
/// The first visit to the root adds all that it finds: the model's rows, then the cuts of its structure, then rounding
/// cuts. Those are dense, so they stay only if they have raised the bound, and are never made again.
/// </remarks>
/// <param name="program">The relaxation.</param>
/// <param name="supply">Its rows.</param>
/// <param name="separators">Those for the model's structure.</param>
/// <param name="rounding">That for rounding cuts.</param>
/// <param name="found">Where all of them put their cuts.</param>
/// <param name="trail">Counts the work.</param>
internal sealed class CutLoop(
    LinearProgram program, RowSupply supply, List<ISeparator> separators, ISeparator rounding, List<Row> found,
    Trail trail)
{
    /// <summary>A kind of cut has stalled after so many rounds in a row that close less than this of the gap.</summary>
    const int MaxStalls = 8, MaxRoundingStalls = 3;
    const double LeastProgress = 0.005;

    /// <summary>Rounding cuts stay if all together have closed this part of the gap.</summary>
    const double LeastRoundingGain = 0.02;

    /// <summary>A row goes once it has been slack for this many solves, at first and later.</summary>
    const int FirstIdleness = 5, LaterIdleness = 100;

    readonly HashSet<Row> roundingCuts = [];
    double? beforeRounding;
    double lastProgress = double.NegativeInfinity, lastPurge = double.NegativeInfinity;
    int stalls;

    // The work after which rows, and cuts, may next be looked for; and how many times its cost the wait for cuts is.
    long nextScan, nextCuts, cutPause = 4;

    /// <summary>Takes a round of the first visit to the root. False if that has left the rows as they were.</summary>
    /// <param name="gap">From the relaxation's bound to the cost to beat.</param>
    public bool AdvanceFirst(double gap)
    {
        program.Age();
        var objective = program.Objective;
        if (!supply.AddKnown() && !AddFirstCuts(objective, gap))
        {
            return EndRounding(objective, gap);
        }

        // Without a rise in between, rows could go and come back for ever.
        if (objective > lastPurge + 1e-6)
        {
            lastPurge = objective;
            program.Purge(FirstIdleness);
        }

        return true;
    }

    /// <summary>Adds rows that the point breaks, if it is time to look for them.</summary>
    public bool Advance()
    {
        program.Age();
        if (trail.Work < nextScan)
        {
            return false;
        }

        var (hasAdded, before) = (supply.AddKnown(), trail.Work);
        if (!hasAdded && before >= nextCuts)
        {
            hasAdded = AddCuts();
            cutPause = hasAdded ? 4 : Math.Min(2 * cutPause, 256);
            nextCuts = trail.Work + (cutPause * (trail.Work - before));
        }

        nextScan = trail.Work + (2 * supply.ScanWork);
        if (hasAdded)
        {
            program.Purge(LaterIdleness);
        }

        return hasAdded;
    }

    bool AddFirstCuts(double objective, double gap)
    {
        (stalls, lastProgress) =
            objective > lastProgress + (LeastProgress * gap) ? (0, objective) : (stalls + 1, lastProgress);
        if (beforeRounding is null && stalls < MaxStalls && AddCuts())
        {
            return true;
        }

        (stalls, beforeRounding) = beforeRounding is null ? (0, objective) : (stalls, beforeRounding);
        if (stalls >= MaxRoundingStalls)
        {
            return false;
        }

        rounding.Separate(program, found);
        roundingCuts.UnionWith(found);
        return AddCuts();
    }

    /// <summary>Drops the rounding cuts that are slack, or all of them if they have not paid.</summary>
    bool EndRounding(double objective, double gap)
    {
        if (objective > beforeRounding + (LeastRoundingGain * gap))
        {
            roundingCuts.ExceptWith(program.Certificate(SimplexOutcome.Optimal).Select(multiplier => multiplier.Row));
        }

        var hasDropped = supply.Drop(roundingCuts);
        roundingCuts.Clear();
        stalls = int.MaxValue / 2;
        lastProgress = double.PositiveInfinity;
        return hasDropped;
    }

    bool AddCuts()
    {
        foreach (var separator in separators)
        {
            StopSignal.ThrowIfCurrentIsRaised();
            separator.Separate(program, found);
        }

        return supply.AddCuts(found);
    }
}
