using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A table as clauses, on which unit propagation leaves no value without a row (Bacchus, 2007).
/// Each row has a literal, which also gives the search something short to learn about.
/// </summary>
internal static class TableClauses
{
    const int NoKey = -1;

    public static void Allow(Setup setup, IntView[] columns, long[][] rows)
    {
        var possible = Possible(setup, columns, rows);

        // With one or two columns, the value in the other column stands for the row.
        var isChosen = columns.Length > 2 ? RowLiterals(setup, columns, possible) : null;
        for (var column = 0; column < columns.Length; column++)
        {
            var supports = isChosen ?? possible.ConvertAll(row =>
                columns.Length == 1 ? Literal.True : setup.EqualityLiteral(columns[1 - column], row[1 - column]));
            Supports.Require(setup, columns[column], possible.Select(row => row[column]).Zip(supports));
            if (isChosen is not null)
            {
                setup.RowSources?.Add(new SelectionRows(
                    [setup.Condition],
                    [.. isChosen],
                    [.. possible.Select(row => IntView.Constant(row[column]))],
                    columns[column]));
            }
        }
    }

    public static void Forbid(Setup setup, IntView[] columns, long[][] rows)
    {
        foreach (var row in Possible(setup, columns, rows))
        {
            setup.ThrowIfStopping();
            setup.AddClause([.. columns.Select((column, i) => !setup.EqualityLiteral(column, row[i]))]);
        }
    }

    static List<long[]> Possible(Setup setup, IntView[] columns, long[][] rows) =>
        [.. rows.Where(row => IsPossible(setup, columns, row)).Distinct(new RowComparer())];

    static bool IsPossible(Setup setup, IntView[] columns, long[] row)
    {
        setup.State.Stop.Poll();
        var column = 0;
        while (column < row.Length && setup.Contains(columns[column], row[column]))
        {
            column++;
        }

        return column == row.Length;
    }

    /// <summary>A value that only one row has stands for that row, if the table always binds.</summary>
    static List<Literal> RowLiterals(Setup setup, IntView[] columns, List<long[]> rows)
    {
        var (keys, sorted) = (new int[rows.Count], new long[rows.Count]);
        Array.Fill(keys, NoKey);
        for (var column = 0; column < columns.Length && setup.IsTrue(setup.Condition); column++)
        {
            setup.ThrowIfStopping();
            var places = new int[rows.Count];
            for (var i = 0; i < rows.Count; i++)
            {
                (sorted[i], places[i]) = (rows[i][column], i);
            }

            Array.Sort(sorted, places);
            for (var i = 0; i < sorted.Length; i++)
            {
                var isAlone = (i == 0 || sorted[i - 1] < sorted[i])
                    && (i + 1 == sorted.Length || sorted[i] < sorted[i + 1]);
                keys[places[i]] = isAlone ? column : keys[places[i]];
            }
        }

        var literals = new List<Literal>(rows.Count);
        for (var i = 0; i < rows.Count; i++)
        {
            literals.Add(RowLiteral(setup, columns, rows[i], keys[i]));
        }

        return literals;
    }

    static Literal RowLiteral(Setup setup, IntView[] columns, long[] row, int key)
    {
        setup.State.Stop.Poll();
        var isChosen = key == NoKey ? setup.NewBoolean() : setup.EqualityLiteral(columns[key], row[key]);
        var condition = setup.Condition;
        using var always = setup.Always();
        setup.AddClause(!isChosen, condition);
        for (var i = 0; i < columns.Length; i++)
        {
            setup.AddClause(!isChosen, setup.EqualityLiteral(columns[i], row[i]));
        }

        return isChosen;
    }

    sealed class RowComparer : IEqualityComparer<long[]>
    {
        public bool Equals(long[]? x, long[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(long[] row)
        {
            var hash = 0L;
            foreach (var value in row)
            {
                hash = (hash * 1_000_003) + value;
            }

            return hash.GetHashCode();
        }
    }
}
