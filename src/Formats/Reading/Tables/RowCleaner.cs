using System.Buffers;

namespace CpEngine.Formats.Reading;

/// <summary>Takes out the rows that are not jobs, and catches rows whose cells have slipped out from under their headings.</summary>
internal static class RowCleaner
{
    static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=+:|_ ─━═┼┬┴├┤┌┐└┘╪╞╡");

    public static void Clean(Table table)
    {
        DropRepeatedHeaders(table);
        if (table.Rows.Count == 0 && table.Source.Words.IsOfWork)
        {
            throw table.Source.Error("Expected a row for each job below the header, but there is none.", table.Header.Line);
        }

        if (table.Separator is not null)
        {
            CheckWidths(table);
        }
    }

    /// <summary>Whether it is a comment, or a line that is drawn across the table as in Markdown.</summary>
    public static bool IsDecoration(Row row) => IsComment(row) || IsRule(row);

    static bool IsRule(Row row) =>
        Array.TrueForAll(row.Cells, cell => !cell.Text.AsSpan().ContainsAnyExcept(RuleMarks));

    /// <summary>A job may be called #12, so a comment has a space after its mark, and no numbers. A code fence counts as one.</summary>
    static bool IsComment(Row row) =>
        row[0].Text is ['#', ' ', ..] or ['#'] or ['`', '`', '`', ..]
        && !Array.Exists(row.Cells[1..], cell => cell.Text is [>= '0' and <= '9', ..]);

    /// <summary>Printed reports repeat the header on each page, and so do files that were joined.</summary>
    static void DropRepeatedHeaders(Table table)
    {
        var column = table.Source.Words.Required[^1];
        var heading = table[table.Header, column].Text;
        table.Rows.RemoveAll(row =>
        {
            var isRepeat = table[row, column].Text == heading
                && row.Cells.Select(cell => cell.Text).SequenceEqual(table.Header.Cells.Select(cell => cell.Text));
            if (isRepeat)
            {
                table.WarnOnce("header", row, column, "The header is repeated here. Its repeats are ignored.");
            }

            return isRepeat;
        });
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
            i => table.Headings[i].Column is { IsNumeric: true } && IsDigits(row[i]) && IsDigits(row[i + 1]));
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
