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

    /// <summary>
    /// The score of such a row whose word for a duration, such as "run time", a title might have too.
    /// </summary>
    public const int Probable = 50;

    /// <summary>The least score of a row that was probably meant as the header: two columns, even if misspelt.</summary>
    public const int Likely = 2;

    public static int Score(string[] cells, Vocabulary words)
    {
        var headings = Array.ConvertAll(cells, cell => Heading.Parse(cell, words));
        var (columns, duration) = (0ul, default(Sureness?));
        foreach (var heading in headings)
        {
            columns |= heading.Column is { } column ? 1ul << (int)column : 0;
            duration = heading.Column == Column.Duration && !(duration < heading.Sureness)
                ? heading.Sureness
                : duration;
        }

        var named = (int)ulong.PopCount(columns);
        if (!words.IsOfWork)
        {
            // A title may be one of these headings, so the row with the most of them wins.
            return named + (Array.TrueForAll(words.Required, IsNamed) ? Probable : 0);
        }

        if (duration is not null && named > 1)
        {
            return (duration <= Sureness.Usual ? Certain : Probable) + named;
        }

        var misspelt = cells.Length < 2 ? 0 : headings.Count(heading => heading.Suggestion(words) is not null);
        return Math.Min(named + misspelt + (duration <= Sureness.Usual && cells.Length > 1 ? 1 : 0), Probable - 1);

        bool IsNamed(Column column) => (columns & (1ul << (int)column)) != 0;
    }

    /// <summary>The error for rows without a header. It names a table that lies on its side.</summary>
    public static string Describe(IEnumerable<string> firstCells, string otherwise) =>
        Score([.. firstCells.Take(MaxRows)], Vocabulary.Jobs) >= Certain
            ? "The table has a column for each job, with its headings down the side. Transpose it: a row for each job."
            : otherwise;

    /// <summary>The index of the header and its score; the score is below <see cref="Likely"/> if there is none.</summary>
    public static (int Index, int Score) Find(List<Row> rows, Vocabulary words)
    {
        var best = (Index: 0, Score: 0);
        for (var i = 0; i < Math.Min(rows.Count, MaxRows) && best.Score < Certain; i++)
        {
            var score = Score(Array.ConvertAll(rows[i].Cells, cell => cell.Text), words);
            best = score > best.Score ? (i, score) : best;
        }

        return best;
    }
}
