namespace CpEngine.Formats.Reading;

/// <summary>Finds the header among the first rows of a table, below any titles.</summary>
internal static class HeaderSearch
{
    /// <summary>How many rows are looked at.</summary>
    public const int MaxRows = 100;

    /// <summary>As many as a spreadsheet has.</summary>
    public const int MaxColumns = 16_384;

    /// <summary>The score of a row that names a duration and another column. The first such row is the header.</summary>
    public const int Certain = 100;

    /// <summary>The least score of a row that was probably meant as the header: two columns, even if misspelt.</summary>
    public const int Likely = 2;

    public const string Missing = "Expected a header row with the columns 'job' and 'duration'";

    public static int Score(string[] cells)
    {
        var headings = Array.ConvertAll(cells, cell => Heading.Parse(cell));
        var (named, hasDuration) = (0, false);
        foreach (var heading in headings)
        {
            named += heading.Column is null ? 0 : 1;
            hasDuration |= heading.Column == Column.Duration;
        }

        if (hasDuration && named > 1)
        {
            return Certain + named;
        }

        var misspelt = cells.Length < 2 ? 0 : headings.Count(heading => heading.Suggestion() is not null);
        return Math.Min(named + misspelt + (hasDuration && cells.Length > 1 ? 1 : 0), Certain - 1);
    }

    /// <summary>The index of the header and its score; the score is below <see cref="Likely"/> if there is none.</summary>
    public static (int Index, int Score) Find(List<Row> rows)
    {
        var best = (Index: 0, Score: 0);
        for (var i = 0; i < Math.Min(rows.Count, MaxRows) && best.Score < Certain; i++)
        {
            var score = Score(Array.ConvertAll(rows[i].Cells, cell => cell.Text));
            best = score > best.Score ? (i, score) : best;
        }

        return best;
    }
}
