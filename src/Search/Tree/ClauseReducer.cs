using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>Keeps the learnt clauses few: those of low glue stay, and of the others the half that was used longest ago goes.</summary>
internal sealed class ClauseReducer(ClauseStore clauses)
{
    /// <summary>A clause that spans at most this many levels is worth keeping for good (Audemard and Simon, 2009).</summary>
    const int KeptGlue = 3;

    /// <summary>The other clauses may grow to this many at first, and to a few more after each reduction.</summary>
    const int FirstAllowance = 2000;

    const int AllowanceGrowth = 300;

    /// <summary>Past this many clauses of low glue, which take about 20 MB, those compete like the others.</summary>
    const int MaxKept = 100_000;

    readonly Vec<long> ranked = new();
    int allowance = FirstAllowance;
    int kept;

    public bool IsDue => clauses.LearntCount > kept + allowance;

    /// <summary>Deletes half of the clauses of high glue, or all learnt clauses if memory is short.</summary>
    public void Reduce(bool shedsAll = false)
    {
        ranked.Clear();
        for (var clause = 0; clause < clauses.End; clause = clauses.Next(clause))
        {
            if (clauses.HeaderOf(clause).Glue > (shedsAll || kept > MaxKept ? ClauseStore.Permanent : KeptGlue))
            {
                ranked.Add(((long)clauses.HeaderOf(clause).LastUsed << 32) | (uint)clause);
            }
        }

        ranked.Span.Sort();
        var deleted = shedsAll ? ranked.Count : ranked.Count / 2;
        foreach (var key in ranked.Span[..deleted])
        {
            clauses.HeaderOf((int)key).LastUsed = -1;
        }

        clauses.Compact();
        kept = Math.Max(0, clauses.LearntCount - (ranked.Count - deleted));
        allowance += AllowanceGrowth;
    }
}
