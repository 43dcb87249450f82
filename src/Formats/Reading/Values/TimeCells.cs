namespace CpEngine.Formats.Reading;

/// <summary>Reads the cells in a table's columns of times, each under the unit that the file gives it.</summary>
internal sealed class TimeCells(Table table, NumberCells numbers)
{
    /// <summary>Far above what any problem can hold, and low enough that no change of unit overflows.</summary>
    const decimal MaxAmount = 1e18m;

    readonly Dictionary<string, UnitLabel?> labels = [];

    readonly bool hasMinutesAndSeconds =
        Array.Exists(table.Headings, heading => heading.Label?.ClockSeconds == LengthText.Minute);

    public TimeCell Read(Row row, Column column)
    {
        var cell = table[row, column];
        if (cell.IsBlank)
        {
            return default;
        }

        var time = numbers.TryRead(cell.Text, row, column) is { } number
            ? new TimeCell(TimeForm.Number, number, Label: LabelOf(row, column))
            : ReadLengthOrDate(row, column);
        return Math.Abs(time.Amount) <= MaxAmount
            ? time
            : throw table.Fault(row, column, "has more than the limit of 15 digits.");
    }

    /// <summary>A number's own unit, from its format or the cell beside it, must not contradict its heading.</summary>
    UnitLabel? LabelOf(Row row, Column column)
    {
        var heading = table.HeadingOf(column).Label;
        var text = table.Units.Of(row, column) is { IsBlank: false } beside
            ? beside.Text
            : table[row, column].StoredUnit;
        if (text is null or "" || Label(text) is not { } label)
        {
            return heading;
        }

        return label.Seconds is null || heading?.Seconds is null || label.Seconds == heading.Seconds
            ? label
            : throw table.Fault(
                row, column, $"is in {Source.Quote(label.Text)}, but its heading says {Source.Quote(heading.Text)}.");
    }

    UnitLabel? Label(string text) =>
        labels.TryGetValue(text, out var known) ? known : labels[text] = UnitLabel.Parse(text);

    TimeCell ReadLengthOrDate(Row row, Column column)
    {
        var text = NumberText.ToAscii(table[row, column].Text);
        var label = table.HeadingOf(column).Label;
        var clock = label?.ClockSeconds == LengthText.Minute && text.Split(':') is [var minutes, [< '6', _, ..] rest]
            ? Number(minutes) * LengthText.Minute + Number(rest) * (minutes is ['-', ..] ? -1 : 1)
            : null;
        if ((clock ?? LengthText.Seconds(text, Number)) is { } seconds)
        {
            CheckClock(text, seconds, row, column);
            return new TimeCell(TimeForm.Duration, seconds);
        }

        if (column.IsLength)
        {
            throw table.Expected(row, column, $"{numbers.Describe("a number")} or a duration such as 1:30");
        }

        if (label is { IsUnderstood: false })
        {
            table.WarnOnce(label.Text, row, column, $"The dates are read without {Source.Quote(label.Text)}.");
        }

        return DateText.Parse(text) is { } date
            ? new TimeCell(TimeForm.DateTime, Date: date)
            : throw table.Expected(
                row, column, $"{numbers.Describe("a number")}, a duration (1:30) or a date (2027-03-31 08:00)");

        decimal? Number(string part) => numbers.TryRead(part, row, column);
    }

    /// <summary>1:30 is hours and minutes, unless the table gives reason to doubt that.</summary>
    void CheckClock(string text, decimal seconds, Row row, Column column)
    {
        var (colons, label) = (text.AsSpan().Count(':'), table.HeadingOf(column).Label);
        if (colons == 0 || seconds == 0)
        {
            return;
        }

        if (colons == 1 && label is { IsUnderstood: false } or { Seconds: <= LengthText.Minute })
        {
            throw table.Fault(
                row,
                column,
                $"under {Source.Quote(label.Text)} may be hours and minutes, or minutes and seconds. "
                + "Write (h:mm) or (mm:ss) in the heading.");
        }

        if (label is { IsUnderstood: false } && label.Text.Contains(':'))
        {
            throw table.Fault(
                row,
                column,
                $"cannot be read as {Source.Quote(label.Text)}. Write it as h:mm:ss, or as in '1d 2h 30m'.");
        }

        var isDoubtful = colons == 1
            ? hasMinutesAndSeconds && label is null
            : label?.ClockSeconds == LengthText.Minute && seconds >= LengthText.Hour
                && seconds % LengthText.Minute == 0;
        if (isDoubtful)
        {
            table.WarnOnce(
                "clock",
                row,
                column,
                $"{table.Quote(row, column)} is read as hours and minutes, though a heading says mm:ss.");
        }
    }
}
