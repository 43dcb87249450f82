namespace CpEngine.Formats.Reading;

/// <summary>A header and the data rows below it, with cells found by column, and messages that name them.</summary>
internal sealed class Table
{
    const string Uncalculated = $"'{Cell.Uncalculated}': a formula that was never calculated. "
        + "Open the workbook in a spreadsheet program, recalculate it and save it.";

    /// <summary>Where each column stands, counted from 1; 0 if the table lacks it.</summary>
    readonly int[] places = new int[(int)Column.Value + 1];

    readonly HashSet<string> warned = [];

    public Table(Grid grid, Source source)
    {
        var (titles, rows) = (grid.Titles, grid.Rows);
        (Titles, Rows, Separator, Merges, Source) = (titles, rows[1..], grid.Separator, grid.Merges, source);
        Rows.RemoveAll(RowCleaner.IsDecoration);
        var above = titles is [.., { Cells.Length: > 1 } last] && last.Line + 1 == rows[0].Line ? last : null;
        Header = new StackedHeader(source).Join(above, rows[0], Rows);
        Headings = Array.ConvertAll(Header.Cells, cell => Heading.Parse(cell.Text, source.Words));
        if (Array.FindIndex(Header.Cells, cell => cell.Text == Cell.Uncalculated) is >= 0 and var lost)
        {
            throw source.Error(
                $"Expected a heading, but found {Uncalculated}", Header.Line, Source.CellName(Header.Line, lost));
        }

        AssignColumns();
        RequireGivenColumns();
        places[(int)Column.Step] = Source.Words.IsOfWork && (Has(Column.Machine) || Has(Column.Crew))
            ? StepColumn.Find(this) + 1
            : 0;
        Units = new UnitColumns(this);
    }

    public Source Source { get; }

    /// <summary>What stands between cells; null in a workbook.</summary>
    public char? Separator { get; }

    public MergedCells? Merges { get; }

    public List<Row> Titles { get; }

    public Row Header { get; }

    public Heading[] Headings { get; }

    public List<Row> Rows { get; }

    public UnitColumns Units { get; }

    public Cell this[Row row, Column column] => Has(column) ? row[PositionOf(column)] : Cell.Empty;

    public bool Has(Column column) => PositionOf(column) >= 0;

    public int PositionOf(Column column) => places[(int)column] - 1;

    public Heading HeadingOf(Column column) => Headings[PositionOf(column)];

    /// <summary>From now on the table reads as if it had no such column.</summary>
    public void Ignore(Column column) => places[(int)column] = 0;

    /// <summary>From now on a column is read from the cells at a position.</summary>
    public void Assign(Column column, int position) => places[(int)column] = position + 1;

    /// <summary>Ignores a column whose cells show that it is not what its heading suggested, and says so.</summary>
    public void Ignore(Column column, string reason)
    {
        Warn(Header, column, $"The column {Quote(Header, column)} is ignored: {reason}");
        Ignore(column);
    }

    public string Name(Row row, Column column) => this[row, column] switch
    {
        { IsEmpty: true } or { IsFormulaError: true } => throw Expected(row, column, "a name"),
        { IsDitto: true } => throw Fault(row, column, "is a ditto mark. Write the name out."),
        var cell => cell.Text,
    };

    public ProblemFormatException Error(Row row, Column column, string reason) => Source.Error(reason, row.Line, Place(row, column));

    /// <summary>An error whose message is the cell's text followed by <paramref name="predicate"/>.</summary>
    public ProblemFormatException Fault(Row row, Column column, string predicate) =>
        Error(row, column, $"{Quote(row, column)} {predicate}");

    public ProblemFormatException Expected(Row row, Column column, string what) =>
        Error(row, column, this[row, column].Text switch
        {
            "" => $"Expected {what}, but the cell is empty.",
            Cell.Uncalculated => $"Expected {what}, but found {Uncalculated}",
            _ => $"Expected {what}, but found {Quote(row, column)}.",
        });

    public void Warn(Row row, Column column, string reason) => Source.Warn(reason, row.Line, Place(row, column));

    /// <summary>Warns, unless that was already done on the same <paramref name="topic"/>.</summary>
    public void WarnOnce(string topic, Row row, Column column, string reason)
    {
        if (warned.Add(topic))
        {
            Warn(row, column, reason);
        }
    }

    public string Quote(Row row, Column column) => Source.Quote(this[row, column].Text);

    public string DescribeHeader() =>
        $"The header has {string.Join(", ", Header.Cells.Select(cell => Source.Quote(cell.Text)))}.";

    string Place(Row row, Column column) =>
        $"column {Source.Quote(Header[PositionOf(column)].Text)} ({Source.CellName(row.Line, PositionOf(column))})";

    void RequireGivenColumns()
    {
        foreach (var (key, heading, _) in Source.Words.Given)
        {
            if (!Array.Exists(Headings, found => found.Key == key && found.Sureness == Sureness.Given))
            {
                throw Source.Error(
                    $"--column names the heading {Source.Quote(heading)}, which is not there. {DescribeHeader()}",
                    Header.Line);
            }
        }
    }

    void AssignColumns()
    {
        var (isShop, hasSteps) = (Names(Column.Machine, Sureness.Loose), Names(Column.Step, Sureness.Loose));

        // Beside our own headings, a planner's "Delivery date" or "Priority" may well be a mere note.
        var isPlanners = isShop || Source.Words.Terms.Length > 0
            || !Names(Column.Job, Sureness.Usual) || !Names(Column.Duration, Sureness.Usual);
        for (var position = 0; position < Headings.Length; position++)
        {
            if (Headings[position] is not { Column: { } column } heading
                || (heading.Sureness > Sureness.Usual && !isPlanners))
            {
                continue;
            }

            if (!Has(column) || Rank(heading) < Rank(HeadingOf(column)))
            {
                places[(int)column] = position + 1;
            }
            else if (heading.Sureness <= Sureness.Own && heading.Sureness == HeadingOf(column).Sureness)
            {
                throw Source.Error(
                    $"The column '{Source.Words.NameOf(column)}' appears twice. Remove or rename one.", Header.Line);
            }
        }

        bool Names(Column column, Sureness atLeast) =>
            Array.Exists(Headings, heading => heading.Column == column && heading.Sureness <= atLeast);

        // In a shop, "Order no." heads the job and "Task" one of its steps. A bare "Order" may number the steps.
        int Rank(Heading heading) => heading switch
        {
            { Sureness: Sureness.Given } => -1,
            { Sureness: Sureness.Own } => 0,
            { Key: ['j', 'o', 'b', ..] } when isShop => 1,
            { Key: "order" } when isShop && !hasSteps => 1 + (int)Sureness.Usual,
            _ when isShop && ColumnNames.IsOrder(heading.Key) => 2,
            _ => 1 + (int)heading.Sureness,
        };
    }
}
