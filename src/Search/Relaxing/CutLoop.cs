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
    const int MaxStalls = 30, MaxRoundingStalls = 3;
    const double LeastProgress = 0.003;

    /// <summary>Or after so much work in such rounds.</summary>
    const long MaxStallWork = 10_000_000, MaxRoundingStallWork = 3_000_000;

    /// <summary>Rounding cuts stay if all together have closed this part of the gap.</summary>
    const double LeastRoundingGain = 0.02;

    /// <summary>A row goes once it has been slack for this many solves, at first and later.</summary>
    const int FirstIdleness = 5, LaterIdleness = 100;

    /// <summary>
    /// A whole point is checked out of turn, until this many such checks in a row have found nothing.
    /// </summary>
    const int MaxCredit = 3;

    readonly HashSet<Row> roundingCuts = [];
    double? beforeRounding;
    bool isOver;
    long stallStart;
    double lastProgress = double.NegativeInfinity, lastPurge = double.NegativeInfinity;
    int stalls, credit = MaxCredit;

    // The work after which rows, and cuts, may next be looked for; and how many times its cost the wait for cuts is.
    long nextScan, nextCuts, cutPause = 4;

    /// <summary>Takes a round of the first visit to the root. False if that has left the rows as they were.</summary>
    /// <param name="gap">From the relaxation's bound to the cost to beat.</param>
    public bool AdvanceFirst(double gap)
    {
        program.Age();
        var objective = program.Objective;
        if (!supply.AddKnown() && (isOver || !AddFirstCuts(objective, gap)))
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
    /// <param name="isWhole">Whether the point is whole, so that the search would follow it to a leaf.</param>
    public bool Advance(bool isWhole)
    {
        program.Age();
        var isUrgent = isWhole && credit > 0;
        if (trail.Work < nextScan && !isUrgent)
        {
            return false;
        }

        var (hasAdded, before) = (supply.AddKnown(), trail.Work);
        if (!hasAdded && (before >= nextCuts || isUrgent))
        {
            hasAdded = AddCuts();
            cutPause = hasAdded ? 4 : Math.Min(2 * cutPause, 256);
            nextCuts = trail.Work + (cutPause * (trail.Work - before));
        }

        credit = Math.Clamp(credit + (hasAdded ? 1 : isUrgent ? -1 : 0), 0, MaxCredit);
        nextScan = trail.Work + (2 * supply.ScanWork);
        if (hasAdded)
        {
            program.Purge(LaterIdleness);
        }

        return hasAdded;
    }

    bool AddFirstCuts(double objective, double gap)
    {
        if (objective > lastProgress + (LeastProgress * gap))
        {
            (stalls, stallStart, lastProgress) = (0, trail.Work, objective);
        }

        if (beforeRounding is null)
        {
            if (stalls++ < MaxStalls && trail.Work < stallStart + MaxStallWork && AddCuts())
            {
                return true;
            }

            (stalls, stallStart, beforeRounding) = (0, trail.Work, objective);
        }

        if (stalls++ >= MaxRoundingStalls || trail.Work >= stallStart + MaxRoundingStallWork)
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
        isOver = true;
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
