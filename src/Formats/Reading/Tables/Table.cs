namespace CpEngine.Formats.Reading;

/// <summary>A header and the data rows below it, with cells found by column, and messages that name them.</summary>
internal sealed class Table
{
    /// <summary>Where each column stands, counted from 1; 0 if the table lacks it.</summary>
    readonly int[] places = new int[(int)Column.After + 1];

    /// <summary>Creates a table from rows of which the first is the header.</summary>
    public Table(List<Row> rows, char? separator, Source source)
    {
        (Header, Rows, Separator, Source) = (rows[0], rows[1..], separator, source);
        Headings = Array.ConvertAll(Header.Cells, cell => Heading.Parse(cell.Text));
        AssignColumns(ownNames: true);
        AssignColumns(ownNames: false);
    }

    public Source Source { get; }

    /// <summary>What stands between cells; null in a workbook.</summary>
    public char? Separator { get; }

    public Row Header { get; }

    public Heading[] Headings { get; }

    public List<Row> Rows { get; }

    public Cell this[Row row, Column column] => Has(column) ? row[PositionOf(column)] : Cell.Empty;

    public bool Has(Column column) => PositionOf(column) >= 0;

    public int PositionOf(Column column) => places[(int)column] - 1;

    /// <summary>From now on the table reads as if it had no such column.</summary>
    public void Ignore(Column column) => places[(int)column] = 0;

    public string Name(Row row, Column column) =>
        this[row, column] is { IsEmpty: false, IsFormulaError: false } cell ? cell.Text : throw Expected(row, column, "a name");

    public ProblemFormatException Error(Row row, Column column, string reason) => Source.Error(reason, row.Line, Place(row, column));

    /// <summary>An error whose message is the cell's text followed by <paramref name="predicate"/>.</summary>
    public ProblemFormatException Fault(Row row, Column column, string predicate) =>
        Error(row, column, $"{Quote(row, column)} {predicate}");

    public ProblemFormatException Expected(Row row, Column column, string what) => Error(
        row, column, $"Expected {what}, but {(this[row, column].IsEmpty ? "the cell is empty" : "found " + Quote(row, column))}.");

    public void Warn(Row row, Column column, string reason) => Source.Warn(reason, row.Line, Place(row, column));

    public string Quote(Row row, Column column) => Source.Quote(this[row, column].Text);

    static string Letters(int position) => (position < 26 ? "" : Letters((position / 26) - 1)) + (char)('A' + (position % 26));

    string Place(Row row, Column column) =>
        $"column {Source.Quote(Header[PositionOf(column)].Text)} (cell {Letters(PositionOf(column))}{row.Line})";

    void AssignColumns(bool ownNames)
    {
        for (var position = 0; position < Headings.Length; position++)
        {
            if (Headings[position].Column is not { } column || Headings[position].IsOwnName != ownNames)
            {
                continue;
            }

            if (!Has(column))
            {
                places[(int)column] = position + 1;
            }
            else if (ownNames)
            {
                throw Source.Error($"The column '{Heading.NameOf(column)}' appears twice. Remove or rename one.", Header.Line);
            }
        }
    }
}
