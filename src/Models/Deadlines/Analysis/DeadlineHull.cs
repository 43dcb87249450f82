namespace CpEngine.Models.Deadlines;

/// <summary>The lower convex hull of the points (j, d_j), with d_0 = 0. Its edges are the blocks of Szkatuła's Algorithm 1.</summary>
internal static class DeadlineHull
{
    /// <summary>
    /// The hull's corners, from 0 to n: a block holds the jobs after one corner up to the next, counted from 1.
    /// A point that lies on an edge is no corner, which is the algorithm's "largest j".
    /// </summary>
    public static List<int> Corners(ReadOnlySpan<long> deadlines)
    {
        List<int> corners = [0];
        for (var j = 1; j <= deadlines.Length; j++)
        {
            while (corners.Count > 1 && !BendsUpward(deadlines, corners[^2], corners[^1], j))
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(j);
        }

        return corners;
    }

    /// <summary>d_j, for j from 0 to n.</summary>
    public static long Height(ReadOnlySpan<long> deadlines, int j) => j == 0 ? 0 : deadlines[j - 1];

    static bool BendsUpward(ReadOnlySpan<long> deadlines, int left, int middle, int right) =>
        Math.BigMul(Height(deadlines, middle) - Height(deadlines, left), (long)(right - middle))
        < Math.BigMul(Height(deadlines, right) - Height(deadlines, middle), (long)(middle - left));
}
