using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Finds rows that the relaxation's point breaks, and writes them as cuts.</summary>
/// <remarks>It reads only root bounds, so every cut holds throughout the tree.</remarks>
internal interface ISeparator
{
    void Separate(LinearProgram program, List<Row> cuts);
}

/// <summary>Decides which rows are in the simplex: adds those that its point breaks, and takes out idle ones.</summary>
internal sealed class RowSupply
{
    /// <summary>A round adds this many of the model's rows, and more as the simplex grows.</summary>
    const int LeastBatch = 200;

    const int MaxCutsPerRound = 100;

    /// <summary>The cuts of a round have this many weights, and a quarter of those in the simplex.</summary>
    const int LeastCutEntries = 1000;

    /// <summary>The cuts that are kept for later have at most this many weights.</summary>
    const int MaxCutEntries = 100_000;

    /// <summary>Nearer than this, a point counts as on a row.</summary>
    const double LeastDistance = 1e-5;

    /// <summary>Of two cuts whose angle has a larger cosine, one is enough.</summary>
    const double MaxCosine = 0.98;

    readonly List<Row> cuts = [];
    readonly List<(double Distance, Row Row)> broken = [];
    readonly LinearProgram program;
    readonly RowPool pool;
    readonly Trail trail;
    readonly double[] dense;
    int cutEntries;

    /// <summary>
    /// Starts with the rows that are not lazy, unless they are many and the point has a cost to follow.
    /// </summary>
    public RowSupply(LinearProgram program, RowPool pool, Trail trail)
    {
        (this.program, this.pool, this.trail, dense) = (program, pool, trail, new double[program.Columns.Length]);
        var count = program.Goal < 0 ? pool.Rows.Count : 10 * LeastBatch;
        foreach (var row in pool.Rows.Where(row => !row.IsLazy).Take(count).TakeWhile(_ => program.HasRoom))
        {
            program.Activate(row);
        }
    }

    /// <summary>About the work of <see cref="AddKnown"/>, if it finds something.</summary>
    public long ScanWork => ((pool.EntryCount + cutEntries) / 4) + program.RestartWork;

    /// <summary>Adds the most broken of the model's rows and of earlier cuts. False if there is none.</summary>
    public bool AddKnown()
    {
        Rank(pool.Rows, cuts);
        trail.Work += (pool.EntryCount + cutEntries) / 4;
        var batch = broken.Take(LeastBatch + (program.RowCount / 4)).TakeWhile(_ => program.HasRoom);
        var before = program.RowCount;
        foreach (var (_, row) in batch)
        {
            program.Activate(row);
        }

        return program.RowCount > before;
    }

    /// <summary>Adds the deepest of some new cuts, but none that is nearly parallel to a deeper one.</summary>
    public bool AddCuts(List<Row> found)
    {
        Rank(found);
        var (chosen, limit) = (new List<Row>(), program.EntryCount + LeastCutEntries + (program.EntryCount / 4));
        foreach (var (_, cut) in broken.Take(4 * MaxCutsPerRound)
            .TakeWhile(_ => program.HasRoom && program.EntryCount < limit && chosen.Count < MaxCutsPerRound))
        {
            Array.ForEach(cut.Terms, term => dense[term.Column] = term.Weight);
            if (chosen.TrueForAll(other => Math.Abs(other.ActivityAt(dense)) < MaxCosine * cut.Norm * other.Norm))
            {
                chosen.Add(cut);
                program.Activate(cut);
            }

            Array.ForEach(cut.Terms, term => dense[term.Column] = 0);
            trail.Work += chosen.Count * (1 + (cut.Terms.Length / 6));
        }

        if (cutEntries > MaxCutEntries)
        {
            cuts.RemoveAll(cut => !cut.IsActive);
        }

        cuts.AddRange(chosen);
        cutEntries = cuts.Sum(cut => cut.Terms.Length);
        found.Clear();
        return chosen.Count > 0;
    }

    /// <summary>Drops some cuts for good. False if none of them was in the simplex.</summary>
    public bool Drop(HashSet<Row> dropped)
    {
        cuts.RemoveAll(dropped.Contains);
        cutEntries = cuts.Sum(cut => cut.Terms.Length);
        var wasActive = dropped.Any(cut => cut.IsActive);
        if (wasActive)
        {
            program.Withdraw(dropped);
        }

        return wasActive;
    }

    void Rank(params ReadOnlySpan<List<Row>> lists)
    {
        broken.Clear();
        foreach (var list in lists)
        {
            foreach (var row in list)
            {
                if (!row.IsActive && row.DistanceTo(program.Point) is > LeastDistance and var distance)
                {
                    broken.Add((distance, row));
                }
            }
        }

        broken.Sort(static (a, b) => b.Distance.CompareTo(a.Distance));
        trail.Work += 10 * broken.Count;
    }
}
