using ExcelDataReader;

namespace CpEngine.Formats.Reading;

/// <summary>The rows of one sheet of a workbook, and where its header seems to be.</summary>
internal sealed class Sheet : IPage
{
    /// <summary>
    /// The library visits every cell up to the last one in use, so one stray cell in a far corner could take hours.
    /// </summary>
    const long MaxCells = 50_000_000;

    readonly List<Row> rows = [];
    readonly MergedCells merges;
    readonly CellPlace? stale;

    /// <summary>Why only its first rows were read. That is no fault unless this is the sheet with the table.</summary>
    readonly string? tooLarge;
    int? hiddenLine;

    /// <summary>Reads the reader's current sheet.</summary>
    public Sheet(IExcelDataReader reader, SheetNotes notes, Source source)
    {
        (Name, merges, stale) = (reader.Name, new MergedCells(reader.MergeCells ?? []), notes.Stale);
        var lastLine = Math.Min(reader.RowCount, notes.LastLine);
        if ((long)lastLine * reader.FieldCount > MaxCells)
        {
            tooLarge = $"The content reaches as far as {Source.CellName(lastLine, reader.FieldCount - 1)}, "
                + $"which spans more than the limit of {MaxCells} cells. Delete what lies outside the table.";
            lastLine = HeaderSearch.MaxRows;
        }

        source.RequireRoomForRows(lastLine - 1);
        ReadRows(reader, notes, lastLine);
        Score = ScoreFor(source.Words);
    }

    public string Name { get; }

    /// <summary>How much the best of its first rows looks like a header.</summary>
    public int Score { get; }

    public bool IsEmpty => rows.Count == 0;

    /// <summary>Whether it is a table of settings that has the row "model, plant".</summary>
    public bool DeclaresPlant => PlantSheets.Named(Name) == PlantSheets.Settings
        && rows.Exists(row => string.Concat(row.Cells.Select(cell => Heading.KeyOf(cell.Text)))
            .StartsWith("modelplant", StringComparison.Ordinal));

    public int ScoreFor(Vocabulary words) => HeaderSearch.Find(rows, words).Score;

    public Source Within(Source whole) => whole.Part(sheet: Name);

    public Grid ToGrid(Source source)
    {
        var (headerIndex, score) = HeaderSearch.Find(rows, source.Words);
        if (tooLarge is not null)
        {
            throw source.Error(tooLarge);
        }

        if (score < HeaderSearch.Likely)
        {
            throw source.Error(
                HeaderSearch.Describe(
                    rows.Select(row => row[0].Text), $"{source.Words.MissingHeader}, but found none."));
        }

        if (stale is { } cell)
        {
            source.Warn(
                "The workbook says that this formula's saved value may be out of date. Recalculate it.",
                cell.Line,
                $"{cell}");
        }

        if (hiddenLine > rows[headerIndex].Line)
        {
            source.Warn("This row is hidden or filtered out. Such rows are read like all others.", hiddenLine);
        }

        return new Grid(rows[..headerIndex].ConvertAll(merges.Spread), rows[headerIndex..], Separator: null, merges);
    }

    void ReadRows(IExcelDataReader reader, SheetNotes notes, int lastLine)
    {
        var (stored, cells) = (new StoredCells(reader), new Cell[reader.FieldCount]);
        for (var line = 1; line <= lastLine && reader.Read(); line++)
        {
            var width = 0;
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = notes.Texts.TryGetValue(new CellPlace(line, i), out var text) ? Cell.Typed(text) : stored[i];
                width = cells[i].IsEmpty ? width : i + 1;
            }

            if (width > 0)
            {
                rows.Add(new Row(line, cells[..width]));
                hiddenLine ??= reader.RowHeight == 0 && rows.Count > 1 ? line : null;
            }
        }
    }
}
