using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// An equation such as cell = 9 × row + column, in which one variable gives the others. It is how a table of two
/// dimensions is indexed. Bounds say almost nothing of it, so it is posted value by value.
/// </summary>
internal static class IndexEquation
{
    /// <summary>Each cell costs a literal and two clauses.</summary>
    const int MaxCells = 4096;

    public static bool TryPost(Setup setup, LinearSum sum)
    {
        if (sum.Terms.Count != 3 || sum.Presences.Count > 0 || !setup.IsTrue(setup.Condition)
            || sum.Terms.Count(term => term.Weight == 1) != 2)
        {
            return false;
        }

        var (row, stride) = sum.Terms.Find(term => term.Weight > 1);
        var (column, cell) =
            (sum.Terms.Find(term => term.Weight == 1).Variable, sum.Terms.FindLast(term => term.Weight == 1).Variable);
        (column, cell) = Width(column) <= Width(cell) ? (column, cell) : (cell, column);

        // A stride far beyond the columns ranks two costs, and indexes nothing.
        if (Width(column) >= stride || stride > MaxCells || Width(row) >= MaxCells / stride)
        {
            return false;
        }

        var cells = new List<long[]>();
        for (var i = setup.Next(row, setup.Min(row) - 1); i <= setup.Max(row); i = setup.Next(row, i))
        {
            for (var j = setup.Next(column, setup.Min(column) - 1); j <= setup.Max(column); j = setup.Next(column, j))
            {
                var value = sum.Constant - Math.BigMul(stride, i) - j;
                cells.AddRange(value == Limits.Clamp(value) ? [[i, j, (long)value]] : []);
            }
        }

        TableClauses.Allow(setup, [row, column, cell], [.. cells]);
        return true;

        long Width(IntView variable) => setup.Max(variable) - setup.Min(variable);
    }
}
