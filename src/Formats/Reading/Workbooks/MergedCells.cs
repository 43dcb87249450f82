using ExcelDataReader;

namespace CpEngine.Formats.Reading;

/// <summary>
/// Gives a merged cell's value to each row and column that it covers, without counting one operation twice.
/// </summary>
internal sealed class MergedCells(CellRange[] ranges)
{
    static readonly Column[] Identity = [Column.Job, Column.Machine, Column.Category, Column.Duration];

    /// <summary>The cells that have their value from a row above.</summary>
    readonly HashSet<CellPlace> inherited = [];

    /// <summary>The row with the value of each cell that is merged across it in all of that cell's columns.</summary>
    public Row Spread(Row row)
    {
        foreach (var range in ranges.Where(range => range.FromRow + 1 == row.Line))
        {
            var (cell, width) = (row[range.FromColumn], Math.Max(row.Cells.Length, range.ToColumn + 1));
            var cells = Enumerable.Range(0, width)
                .Select(i => i > range.FromColumn && i <= range.ToColumn ? cell : row[i]);
            row = row with { Cells = [.. cells] };
        }

        return row;
    }

    public void Apply(Table table)
    {
        DropBanners(table);
        var lines = table.Rows.ConvertAll(row => row.Line);
        int[] positions = [.. Enum.GetValues<Column>().Where(table.Has).Select(table.PositionOf)];
        foreach (var range in ranges)
        {
            var first = lines.BinarySearch(range.FromRow + 1);
            if (first >= 0 && table.Rows[first][range.FromColumn] is { IsEmpty: false } cell)
            {
                Fill(
                    table,
                    first,
                    range,
                    cell,
                    Array.FindAll(positions, at => at >= range.FromColumn && at <= range.ToColumn));
            }
        }

        if (inherited.Count > 0 && table.Source.Words.IsOfWork)
        {
            JoinContinuations(table);
        }
    }

    /// <summary>A text that is merged over both the job and the duration heads a section, or is a note.</summary>
    void DropBanners(Table table)
    {
        var (job, duration) = (table.PositionOf(Column.Job), table.PositionOf(Column.Duration));
        var banners = ranges.Where(
            range => range.FromColumn <= Math.Min(job, duration) && range.ToColumn >= Math.Max(job, duration))
            .ToLookup(range => range.FromRow + 1, range => range.FromColumn);
        table.Rows.RemoveAll(row =>
        {
            var position = banners[row.Line].FirstOrDefault(-1);
            if (position >= 0)
            {
                var reason =
                    $"{Source.Quote(row[position].Text)} is merged across the table, so its row is not read as a job.";
                table.Source.Warn(reason, row.Line, Source.CellName(row.Line, position));
            }

            return position >= 0;
        });
    }

    /// <summary>A name that is merged across columns, such as "Total", is no value for the others.</summary>
    void Fill(Table table, int first, CellRange range, Cell cell, int[] positions)
    {
        var holdsAcross = cell.HasDigit && !positions.Contains(table.PositionOf(Column.Job));
        for (var i = first; i < table.Rows.Count && table.Rows[i].Line <= range.ToRow + 1; i++)
        {
            foreach (var position in holdsAcross ? positions : positions.Order().Take(1))
            {
                table.Rows[i] = table.Rows[i].With(position, cell);
                if (i > first)
                {
                    inherited.Add(new CellPlace(table.Rows[i].Line, position));
                }
            }
        }
    }

    void JoinContinuations(Table table)
    {
        var kept = new List<Row>();
        foreach (var row in table.Rows)
        {
            if (kept is [.., var above] && Continues(table, above, row))
            {
                kept[^1] = Join(table, above, row);
                continue;
            }

            kept.Add(row);
            if (IsInherited(table, row, Column.Duration))
            {
                table.WarnOnce(
                    "merged", row, Column.Duration, "The merged duration is counted in full for each of its rows.");
            }
        }

        table.Rows.Clear();
        table.Rows.AddRange(kept);
    }

    bool IsInherited(Table table, Row row, Column column) =>
        inherited.Contains(new CellPlace(row.Line, table.PositionOf(column)));

    /// <summary>
    /// Whether a row has no duration of its own, and names no other job or machine than the row above.
    /// </summary>
    bool Continues(Table table, Row above, Row row) =>
        (IsInherited(table, row, Column.Duration)
            || (table[row, Column.Duration].IsEmpty && IsInherited(table, row, Column.Job)))
        && Array.TrueForAll(
            Identity, column => table[row, column].IsEmpty || table[row, column] == table[above, column]);

    static Row Join(Table table, Row above, Row row)
    {
        foreach (var column in Enum.GetValues<Column>())
        {
            var (upper, lower) = (table[above, column], table[row, column]);
            if (lower.IsBlank || lower == upper || (column == Column.Step && StepNumber.Parse(lower.Text) is null))
            {
                continue;
            }

            above = above.With(
                table.PositionOf(column),
                upper.IsBlank ? lower
                : column == Column.After ? new Cell($"{upper.Text};{lower.Text}")
                : throw table.Fault(
                    row, column, $"differs from row {above.Line}, with which merged cells make this row one."));
        }

        return above;
    }
}
