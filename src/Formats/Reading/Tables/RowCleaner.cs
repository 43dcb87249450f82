using System.Globalization;

namespace CpEngine.Formats.Reading;

/// <summary>Takes out the rows that are not jobs, and catches rows whose cells have slipped out from under their headings.</summary>
internal static class RowCleaner
{
    /// <summary>A total may have been rounded for display.</summary>
    const decimal TotalTolerance = 0.005m;

    public static void Clean(Table table)
    {
        table.Rows.RemoveAll(IsComment);
        TakeUnitsRow(table);
        if (table.Rows.Count == 0)
        {
            throw table.Source.Error("Expected a row for each job below the header, but there is none.", table.Header.Line);
        }

        if (table.Separator is not null)
        {
            CheckWidths(table);
        }
    }

    /// <summary>Drops a last row that is labelled as a total, if its duration is missing or is the sum of the others.</summary>
    public static void DropTotalRow(Table table, NumberCells numbers)
    {
        var last = table.Rows[^1];
        var label = table[last, Column.Job].Text.TrimEnd(':').ToUpperInvariant();
        if (table.Rows.Count < 2 || label is not ("TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM"))
        {
            return;
        }

        var durations = table.Rows.ConvertAll(row => TimeCell.Read(table, numbers, row, Column.Duration).Amount);
        var sum = durations.SkipLast(1).Sum();
        if (table[last, Column.Duration].IsEmpty || Math.Abs(sum - durations[^1]) <= sum * TotalTolerance)
        {
            table.Rows.RemoveAt(table.Rows.Count - 1);
            table.Source.Warn("The row of totals is ignored.", last.Line);
        }
        else
        {
            var text = sum.ToString(CultureInfo.InvariantCulture);
            table.Warn(last, Column.Duration, $"This row is read as a job, since its duration is not the total of the others, {text}.");
        }
    }

    /// <summary>A job may be called #12, so a comment has a space after its mark, and no numbers. A code fence counts as one.</summary>
    static bool IsComment(Row row) =>
        row[0].Text is ['#', ' ', ..] or ['#'] or ['`', '`', '`', ..]
        && !Array.Exists(row.Cells[1..], cell => cell.Text is [>= '0' and <= '9', ..]);

    /// <summary>A row right below the header that has no job and no digits gives units, such as "min".</summary>
    static void TakeUnitsRow(Table table)
    {
        if (table.Rows is not [var row, ..]
            || !table[row, Column.Job].IsBlank
            || Array.Exists(row.Cells, cell => cell.Text.AsSpan().ContainsAnyInRange('0', '9')))
        {
            return;
        }

        for (var i = 0; i < table.Headings.Length; i++)
        {
            var unit = LengthText.UnitSeconds(row[i].Text.AsSpan().Trim("()[]"));
            table.Headings[i] = table.Headings[i] with { UnitSeconds = unit ?? table.Headings[i].UnitSeconds };
        }

        table.Rows.RemoveAt(0);
        table.Source.Warn("This row is read as units, not as a job.", row.Line);
    }

    static void CheckWidths(Table table)
    {
        var (rows, width) = (table.Rows, table.Header.Cells.Length);
        var isEven = rows.TrueForAll(row => row.Cells.Length == rows[0].Cells.Length);
        var lastNamed = Array.FindLastIndex(table.Header.Cells, cell => !cell.IsEmpty);
        for (var i = 0; i < rows.Count; i++)
        {
            if (table.PositionOf(Column.After) == width - 1 && !rows[i][width - 1].IsEmpty && !rows[i][width].IsEmpty)
            {
                rows[i] = JoinPredecessors(rows[i], width - 1);
            }
            else if (rows[i].Cells.Length > width)
            {
                CheckSurplus(table, rows[i], isEven);
            }
        }

        if (rows.Count > 2 && rows[^1].Cells.Length <= lastNamed && rows.FindIndex(row => row.Cells.Length < width) == rows.Count - 1)
        {
            table.Source.Warn("Only the last row has fewer cells than the header. Is the file cut short?", rows[^1].Line);
        }
    }

    /// <summary>Predecessors in the last column may be typed with the table's own separator between them, and no quotes.</summary>
    static Row JoinPredecessors(Row row, int position) =>
        row with { Cells = [.. row.Cells[..position], new Cell(string.Join(';', row.Cells[position..].Select(cell => cell.Text)))] };

    /// <summary>Empty surplus cells are harmless, unless a decimal comma may have split a number and pushed them there.</summary>
    static void CheckSurplus(Table table, Row row, bool isEven)
    {
        var width = table.Header.Cells.Length;
        var maySplitNumber = table.Separator == ',' && Enumerable.Range(0, width).Any(
            i => table.Headings[i].Column is >= Column.Duration and < Column.After && IsDigits(row[i]) && IsDigits(row[i + 1]));
        var message = $"The row has {row.Cells.Length} cells, but the header has {width}. "
            + "A value that holds the separator, such as a number with a decimal comma, needs quotation marks.";
        if (Array.Exists(row.Cells[width..], cell => !cell.IsEmpty) || (maySplitNumber && !isEven))
        {
            throw table.Source.Error(message, row.Line);
        }

        if (maySplitNumber && ReferenceEquals(row, table.Rows[0]))
        {
            table.Source.Warn(message, row.Line);
        }
    }

    static bool IsDigits(Cell cell) => !cell.IsEmpty && !cell.Text.AsSpan().ContainsAnyExceptInRange('0', '9');
}
