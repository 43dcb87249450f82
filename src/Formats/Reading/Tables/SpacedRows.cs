namespace CpEngine.Formats.Reading;

/// <summary>
/// Reads a table whose columns have only spaces between them, as programs print it and people type it.
/// </summary>
internal static class SpacedRows
{
    const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <summary>
    /// The headings on a line, or null if it is no header. A sentence about a job's duration is none.
    /// </summary>
    public static string[]? Headings(string line, Vocabulary vocabulary)
    {
        var (wide, words) = (line.Split("  ", Tidy), line.Split(' ', Tidy));
        return line.TrimStart() is ['#' or '%' or '/', ..] || words.Length < 2 || char.IsAsciiDigit(words[0][0]) ? null
            : HeaderSearch.Score(wide, vocabulary) >= HeaderSearch.Probable ? wide
            : Array.TrueForAll(words, word => Heading.Parse(word, vocabulary).Column is not null)
                && HeaderSearch.Score(words, vocabulary) >= HeaderSearch.Probable ? words
            : null;
    }

    /// <summary>An empty cell cannot be seen here, so every row must be full.</summary>
    public static List<Row> Read(string text, int firstLine, Source source)
    {
        var rows = new List<Row>();
        foreach (var (index, line) in text.Split('\n').Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)))
        {
            var cells = rows.Count == 0 ? Headings(line, source.Words)! : line.Split("  ", Tidy);
            var width = rows.Count == 0 ? cells.Length : rows[0].Cells.Length;
            cells = cells.Length == width ? cells : line.Split(' ', Tidy);
            var row = new Row(firstLine + index, Array.ConvertAll(cells, cell => Cell.Typed(cell)));
            if (!RowCleaner.IsDecoration(row))
            {
                rows.Add(cells.Length == width ? row : throw source.Error(
                    $"The row has {cells.Length} cells between spaces, but the header has {width}. "
                    + "Write '-' for an empty cell, or put commas between the cells.",
                    row.Line));
            }
        }

        return rows;
    }
}
