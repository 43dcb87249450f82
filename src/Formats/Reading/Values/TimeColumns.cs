namespace CpEngine.Formats.Reading;

/// <summary>
/// Brings all the times of a table to one unit. Plain numbers stay as they are. Durations and dates become minutes, or seconds if
/// some need that, unless the user's own unit holds them all exactly.
/// </summary>
internal sealed class TimeColumns
{
    const int Count = Column.Deadline - Column.Duration + 1;

    readonly Table table;

    /// <summary>By column, from <see cref="Column.Duration"/> on, and then by row. Empty for a column that the table lacks.</summary>
    readonly TimeCell[][] cells = new TimeCell[Count][];

    readonly decimal unitSeconds = 1;

    public TimeColumns(Table table, NumberCells numbers)
    {
        this.table = table;
        var form = ReadCells(numbers);
        Notation = new TimeNotation { Form = form, DecimalMark = numbers.Mark };
        if (form == TimeForm.Number && HeadingUnitsAgree())
        {
            return;
        }

        var dates = form == TimeForm.DateTime ? new DateCells(table, FindDates()) : null;
        ConvertToSeconds(dates);
        unitSeconds = ChooseUnit();
        Notation = Notation with
        {
            Form = dates is null ? TimeForm.Duration : TimeForm.DateTime,
            Unit = TimeSpan.FromTicks((long)(unitSeconds * TimeSpan.TicksPerSecond)),
        };
        if (dates is not null)
        {
            Notation = WithDates(Notation, dates);
        }
    }

    public TimeNotation Notation { get; }

    /// <summary>The time in a row, by index, in the common unit; null if the cell is blank.</summary>
    public decimal? this[int row, Column column] => cells[column - Column.Duration] is { Length: > 0 } times && times[row].Form is not null
        ? unitSeconds == 1 ? times[row].Amount : times[row].Amount / unitSeconds
        : null;

    decimal? OptionUnit => (decimal?)table.Source.Options.TimeUnit?.Ticks / TimeSpan.TicksPerSecond;

    static Column ColumnAt(int index) => Column.Duration + index;

    /// <summary>Reads every cell, and returns the richest form among them.</summary>
    TimeForm ReadCells(NumberCells numbers)
    {
        var richest = TimeForm.Number;
        for (var c = 0; c < Count; c++)
        {
            cells[c] = new TimeCell[table.Has(ColumnAt(c)) ? table.Rows.Count : 0];
            for (var i = 0; i < cells[c].Length; i++)
            {
                cells[c][i] = TimeCell.Read(table, numbers, table.Rows[i], ColumnAt(c));
                richest = cells[c][i].Form is { } form && form > richest ? form : richest;
            }
        }

        return richest;
    }

    decimal? UnitOf(Column column) =>
        table.Has(column) ? table.Headings[table.PositionOf(column)].UnitSeconds ?? OptionUnit : null;

    bool HeadingUnitsAgree()
    {
        decimal? seen = null;
        for (var c = 0; c < Count; c++)
        {
            if (UnitOf(ColumnAt(c)) is { } unit && (seen ??= unit) != unit)
            {
                return false;
            }
        }

        return true;
    }

    List<(Row Row, Column Column, DateText Date)> FindDates() =>
    [
        .. from i in Enumerable.Range(0, table.Rows.Count)
           from c in Enumerable.Range(0, Count)
           where cells[c].Length > 0 && cells[c][i].Date is not null
           select (table.Rows[i], ColumnAt(c), cells[c][i].Date!),
    ];

    void ConvertToSeconds(DateCells? dates)
    {
        for (var c = 0; c < Count; c++)
        {
            for (var i = 0; i < cells[c].Length; i++)
            {
                if (cells[c][i].Form is not null)
                {
                    cells[c][i] = new TimeCell(TimeForm.Duration, Seconds(cells[c][i], table.Rows[i], ColumnAt(c), dates));
                }
            }
        }
    }

    decimal Seconds(TimeCell cell, Row row, Column column, DateCells? dates)
    {
        if (dates is not null && column != Column.Duration)
        {
            return dates.Seconds(row, column, cell.Date ?? throw table.Expected(row, column, "a date, as in the table's other cells"));
        }

        if (cell.Form == TimeForm.Duration || cell.Amount == 0)
        {
            return cell.Amount;
        }

        return cell.Amount * UnitOf(column) ?? throw table.Fault(
            row, column, "has no unit, though other times do. Give it with --time-unit seconds, minutes, hours or days.");
    }

    decimal ChooseUnit()
    {
        // A decimal number of the user's units is exact if a thousandth of the unit divides it.
        const int Fineness = 1000;
        return UnitOf(Column.Duration) is { } own && AllAreMultiplesOf(own / Fineness) ? own
            : AllAreMultiplesOf(LengthText.Minute) ? LengthText.Minute
            : 1;
    }

    bool AllAreMultiplesOf(decimal seconds) => cells.All(column => column.All(cell => cell.Amount % seconds == 0));

    TimeNotation WithDates(TimeNotation notation, DateCells dates)
    {
        var isInDays = AllAreMultiplesOf(LengthText.Day) && dates.Origin.TimeOfDay == TimeSpan.Zero
            && table.Source.Options.TimeZone is null;
        var isInMinutes = AllAreMultiplesOf(LengthText.Minute) && dates.Origin.Ticks % TimeSpan.TicksPerMinute == 0;
        if (!isInDays)
        {
            dates.WarnOfBareDeadline();
        }

        return notation with
        {
            Origin = dates.Origin,
            TimeZone = table.Source.Options.TimeZone,
            DatePattern = dates.Pattern(needsTime: !isInDays, needsSeconds: !isInMinutes),
        };
    }
}
