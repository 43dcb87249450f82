namespace CpEngine.Formats.Reading;

/// <summary>
/// Reads the numbers of a table. A cell such as 1,234 is settled by the option, else by cells that can be read one way only,
/// else by what the table's separator says of where it was saved; failing all those it is an error.
/// </summary>
internal sealed class NumberCells
{
    const string Advice = "Say which with --decimal-mark point or --decimal-mark comma.";

    readonly Table table;
    readonly bool showsPoint;
    readonly bool showsComma;
    readonly bool hasUnmarkedTime;
    readonly bool hasUnmarkedWeight;
    DecimalMark? assumed;
    bool hasWarned;

    public NumberCells(Table table)
    {
        this.table = table;
        foreach (var column in ColumnKinds.Numeric)
        {
            foreach (var row in table.Has(column) ? table.Rows : [])
            {
                var cell = table[row, column];
                if (!cell.Text.AsSpan().ContainsAny('.', ','))
                {
                    (column.IsTime ? ref hasUnmarkedTime : ref hasUnmarkedWeight) |= !cell.IsBlank && cell.Text != "0";
                }
                else if (!cell.IsStoredNumber)
                {
                    var number = LengthText.LeadingNumber(cell.Text);
                    var (point, comma) = (NumberText.Parse(number, DecimalMark.Point), NumberText.Parse(number, DecimalMark.Comma));
                    showsPoint |= point is not null && comma is null;
                    showsComma |= comma is not null && point is null;
                }
            }
        }
    }

    /// <summary>The table's decimal mark, so far as its cells have shown it.</summary>
    public DecimalMark Mark => table.Source.Options.DecimalMark ?? Shown ?? assumed ?? DecimalMark.Point;

    DecimalMark? Shown => showsPoint == showsComma ? null : showsPoint ? DecimalMark.Point : DecimalMark.Comma;

    public decimal Read(Row row, Column column) =>
        TryRead(table[row, column].Text, row, column) ?? throw table.Expected(row, column, Describe("a number"));

    /// <summary>Completes a description of what a cell should hold with the rules for its digits.</summary>
    public string Describe(string what) => table.Source.Options.DecimalMark is { } mark
        ? $"{what} (at most 28 digits, with a decimal {(mark == DecimalMark.Point ? "point" : "comma")})"
        : $"{what} (at most 28 digits)";

    /// <summary>Reads <paramref name="text"/>, which is all or part of a cell; null if it is no number.</summary>
    public decimal? TryRead(string text, Row row, Column column)
    {
        if (NumberText.TryParsePlain(text, out var plain))
        {
            return plain;
        }

        if ((table[row, column].IsStoredNumber ? DecimalMark.Point : table.Source.Options.DecimalMark) is { } known)
        {
            return NumberText.Parse(text, known);
        }

        var (point, comma) = (NumberText.Parse(text, DecimalMark.Point), NumberText.Parse(text, DecimalMark.Comma));
        if (point is null || comma is null || point == comma)
        {
            return point ?? comma;
        }

        var typed = NumberText.ToAscii(text).Contains(',') ? DecimalMark.Comma : DecimalMark.Point;
        return (Shown ?? Assume(typed, row, column)) == DecimalMark.Point ? point : comma;
    }

    /// <summary>Takes the cell's one mark for a decimal mark where the separator speaks for that, and refuses otherwise.</summary>
    DecimalMark Assume(DecimalMark mark, Row row, Column column)
    {
        // Where thousands are grouped, small numbers stand unmarked beside them; fixed decimals mark every cell.
        var isEveryCellMarked = !(column.IsTime ? hasUnmarkedTime : hasUnmarkedWeight);
        var (isLikely, isCertain) = (mark, table.Separator) switch
        {
            (DecimalMark.Point, ',') => (true, true),
            (DecimalMark.Point, ';') => (isEveryCellMarked, false),
            (DecimalMark.Point, _) => (true, isEveryCellMarked),
            (DecimalMark.Comma, ';') => (isEveryCellMarked, true),
            _ => (false, false),
        };
        if (!isLikely || showsPoint || (assumed ??= mark) != mark)
        {
            throw table.Fault(row, column, $"is ambiguous: its mark may begin decimals or group thousands. {Advice}");
        }

        if (!isCertain && !hasWarned)
        {
            hasWarned = true;
            table.Warn(row, column, "The point is read as a decimal point. If it groups thousands, use --decimal-mark comma.");
        }

        return mark;
    }
}
