using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Of truths that exclude each other pair by pair, at most one holds. The sets are grown greedily.</summary>
/// <remarks>A node is twice a column for its truth, and one more for its opposite.</remarks>
internal sealed class CliqueCuts : ISeparator
{
    const long WorkPerRound = 1_000_000;
    const double Tolerance = 0.02;

    readonly Trail trail;

    // The rows that are at-most-ones already, by row and by node.
    readonly SparseMatrix groups = new(), memberships = new();
    readonly int[] marks;
    int stamp;

    public CliqueCuts(List<Row> rows, LinearProgram program, Trail trail)
    {
        (this.trail, marks) = (trail, new int[2 * program.Columns.Length]);
        foreach (var row in rows)
        {
            if (Array.TrueForAll(row.Terms, term => Math.Abs(term.Weight) == 1 && program.Columns[term.Column].IsTruth))
            {
                AddIfAtMostOne(row, 1, row.Upper);
                AddIfAtMostOne(row, -1, -row.Lower);
            }
        }

        memberships.Transpose(groups, marks.Length);
    }

    public void Separate(LinearProgram program, List<Row> cuts)
    {
        var (limit, covered) = (trail.Work + WorkPerRound, new HashSet<int>());
        var seeds = Enumerable.Range(0, marks.Length)
            .Where(node => memberships[node].Length > 1 && ValueOf(node) is > Tolerance and < 1 - Tolerance);
        foreach (var seed in seeds.Where(node => !covered.Contains(node)).TakeWhile(_ => trail.Work < limit))
        {
            var (clique, total) = (new List<int> { seed }, ValueOf(seed));
            var candidates = MarkNeighbours(seed, []).OrderByDescending(ValueOf).ToList();
            while (candidates.Count > 0 && total + candidates.Sum(ValueOf) > 1 + Tolerance)
            {
                clique.Add(candidates[0]);
                total += ValueOf(clique[^1]);
                MarkNeighbours(clique[^1], null);
                trail.Work += candidates.Count;
                candidates.RemoveAll(node => marks[node] != stamp || node >> 1 == clique[^1] >> 1);
            }

            Term[] terms = [.. clique.Select(node => new Term(node >> 1, 1 - (2 * (node & 1))))];
            if (total > 1 + Tolerance && Row.AtMost(terms, 1 - clique.Sum(node => node & 1)) is { } cut)
            {
                cuts.Add(cut);
                covered.UnionWith(clique);
            }
        }

        trail.Work += marks.Length;

        double ValueOf(int node) => (node & 1) == 0 ? program.Point[node >> 1] : 1 - program.Point[node >> 1];
    }

    void AddIfAtMostOne(Row row, int sign, long bound)
    {
        if (bound == 1 - row.Terms.Count(term => sign * term.Weight < 0))
        {
            Array.ForEach(row.Terms, term => groups.Add((2 * term.Column) + (sign * term.Weight < 0 ? 1 : 0), 1));
            groups.EndLine();
        }
    }

    /// <summary>Stamps the nodes that a node excludes, and lists them if there is a list.</summary>
    List<int> MarkNeighbours(int node, List<int>? list)
    {
        stamp++;
        foreach (var group in memberships[node])
        {
            foreach (var (other, _) in groups[group.Index])
            {
                if (marks[other] != stamp && other != node)
                {
                    marks[other] = stamp;
                    list?.Add(other);
                }
            }

            trail.Work += 1 + (groups[group.Index].Length / (list is null ? 4 : 1));
        }

        return list ?? [];
    }
}
