namespace CpEngine.Formats.Reading;

/// <summary>What a cell in a column of times holds.</summary>
/// <param name="Form">Its form; null if it is blank.</param>
/// <param name="Amount">A plain number, or the seconds of a duration.</param>
/// <param name="Date">A date.</param>
internal readonly record struct TimeCell(TimeForm? Form, decimal Amount = 0, DateText? Date = null)
{
    /// <summary>Far above what any problem can hold, and low enough that no change of unit overflows.</summary>
    const decimal MaxAmount = 1e18m;

    public static TimeCell Read(Table table, NumberCells numbers, Row row, Column column)
    {
        var cell = table[row, column];
        if (cell.IsBlank)
        {
            return default;
        }

        var time = numbers.TryRead(cell.Text, row, column) is { } number
            ? new TimeCell(TimeForm.Number, number)
            : ReadLengthOrDate(table, numbers, row, column);
        return Math.Abs(time.Amount) <= MaxAmount
            ? time
            : throw table.Fault(row, column, "has more than the limit of 15 digits.");
    }

    static TimeCell ReadLengthOrDate(Table table, NumberCells numbers, Row row, Column column)
    {
        var text = NumberText.ToAscii(table[row, column].Text);
        if (LengthText.Seconds(text, part => numbers.TryRead(part, row, column)) is { } seconds)
        {
            return new TimeCell(TimeForm.Duration, seconds);
        }

        if (column == Column.Duration)
        {
            throw table.Expected(row, column, $"{numbers.Describe("a number")} or a duration such as 1:30");
        }

        return DateText.Parse(text) is { } date
            ? new TimeCell(TimeForm.DateTime, Date: date)
            : throw table.Expected(row, column, $"{numbers.Describe("a number")}, a duration (1:30) or a date (2027-03-31 08:00)");
    }
}
