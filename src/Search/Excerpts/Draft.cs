using CpEngine.Portfolio;
using CpEngine.Solving;

namespace CpEngine.Excerpts;

/// <summary>The values that moves change in place. Checking them takes the whole model, so they are traded only now and then.</summary>
internal sealed class Draft(ModelSnapshot model, Strategy owner)
{
    /// <summary>The work of a trade, for each variable and constraint.</summary>
    const long WorkPerItem = 20;

    /// <summary>Moves get this many times as much work between two trades.</summary>
    const int MovesPerTrade = 4;

    readonly long[] tolerances = new long[model.Objectives.Length];

    /// <summary>The best solution when the values were last traded.</summary>
    Solution? basis;
    long nextTrade;
    bool hasMoved;
    bool hasGained;

    public long[] Values { get; } = new long[model.Variables.Length + 1];

    /// <summary>For each cost, how far moves may raise it for the sake of a later one.</summary>
    public long[] Room { get; } = new long[model.Objectives.Length];

    /// <summary>Books by how much a move lowered each cost, up to the one being worked on.</summary>
    public void NoteMove(long[] falls)
    {
        (hasMoved, hasGained) = (true, hasGained || Array.Exists(falls, fall => fall > 0));
        for (var i = 0; i < falls.Length; i++)
        {
            Room[i] = Math.Min(Room[i] + falls[i], tolerances[i]);
        }
    }

    /// <summary>If it is time, offers the gains made, and takes over the best solution.</summary>
    /// <returns>The solution that the values now are; null if they are as at the last trade, or it is not yet time.</returns>
    public Solution? Trade(Standing standing)
    {
        if (owner.Work < nextTrade || (!hasMoved && standing.Best == basis))
        {
            return null;
        }

        var work = WorkPerItem * (model.Variables.Length + model.Constraints.Length);
        owner.AddWork(work);
        nextTrade = owner.Work + (MovesPerTrade * work);
        var best = standing.Best!;
        var solution = best == basis ? Checker.Accept(model, [.. Values]) : hasGained ? Merged(best) : null;
        basis = hasGained && solution is not null && owner.Offer(solution) ? solution : best;

        // Moves that only made room are kept for as long as nobody finds anything better.
        solution = hasGained ? basis : solution ?? best;
        solution.Values.CopyTo(Values, 0);
        (hasMoved, hasGained) = (false, false);
        for (var i = 0; i < Room.Length - 1; i++)
        {
            var (objective, ceiling) = (model.Objectives[i], standing.Ceiling(i));
            tolerances[i] = ceiling - standing.Costs[i];
            Room[i] = tolerances[i] == 0 ? 0
                : Math.Clamp(ceiling - objective.Orient(solution[objective.Expression]), 0, tolerances[i]);
        }

        return solution;
    }

    /// <summary>Another search has improved the basis too, most likely elsewhere. Both changes together are tried first.</summary>
    Solution? Merged(Solution best)
    {
        long[] merged = [.. best.Values];
        for (var i = 0; i < merged.Length; i++)
        {
            merged[i] = Values[i] == basis!.Values[i] ? merged[i] : Values[i];
        }

        return Checker.Accept(model, merged) ?? Checker.Accept(model, [.. Values]);
    }
}
