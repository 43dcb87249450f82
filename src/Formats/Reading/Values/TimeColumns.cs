namespace CpEngine.Formats.Reading;

/// <summary>
/// Brings all the times of a table to one unit. Plain numbers stay as they are. Durations and dates become minutes, or seconds if
/// some need that, unless the user's own unit holds them all exactly.
/// </summary>
internal sealed class TimeColumns
{
    /// <summary>The table of jobs.</summary>
    readonly Table table;

    readonly List<Block> blocks = [];
    readonly decimal unitSeconds = 1;

    public TimeColumns(Table table, NumberCells numbers)
        : this([(table, numbers)], isPlant: false)
    {
    }

    /// <param name="tables">The table of jobs, and then any others whose times belong with its own.</param>
    /// <param name="isPlant">
    /// Whether shifts, or a later replanning, may need any minute of the day. An origin then brings dates by itself.
    /// </param>
    public TimeColumns(List<(Table Table, NumberCells Numbers)> tables, bool isPlant)
    {
        table = tables[0].Table;
        var form = isPlant && table.Source.Options.Origin is not null ? TimeForm.DateTime : TimeForm.Number;
        foreach (var (each, numbers) in tables)
        {
            form = ReadCells(each, new TimeCells(each, numbers), form);
        }

        Notation = new TimeNotation { Form = form, DecimalMark = tables[0].Numbers.Mark };
        if (form == TimeForm.Number && ShareOneUnit())
        {
            return;
        }

        var dates = form == TimeForm.DateTime ? new DateCells(table, FindDates()) : null;
        var durationUnit = Array.Find(blocks[0].Cells, cell => cell.Label is not null).Label
            ?? table.HeadingOf(Column.Duration).Label;
        ConvertToSeconds(dates);
        unitSeconds = ChooseUnit(isPlant && dates is not null ? null : durationUnit?.Seconds ?? OptionUnit);
        Notation = Notation with
        {
            Form = dates is null ? TimeForm.Duration : TimeForm.DateTime,
            Unit = TimeSpan.FromTicks((long)(unitSeconds * TimeSpan.TicksPerSecond)),
        };
        if (dates is not null)
        {
            Notation = WithDates(Notation, dates, isPlant);
        }
    }

    public TimeNotation Notation { get; }

    decimal? OptionUnit => (decimal?)table.Source.Options.TimeUnit?.Ticks / TimeSpan.TicksPerSecond;

    /// <summary>
    /// The time in a row of the table of jobs, by index, in the common unit; null if the cell is blank.
    /// </summary>
    public decimal? this[int row, Column column] => this[table, row, column];

    public decimal? this[Table home, int row, Column column]
    {
        get
        {
            foreach (var block in blocks)
            {
                if (block.Column == column && block.Table == home && block.Cells[row] is { Form: not null } cell)
                {
                    return unitSeconds == 1 ? cell.Amount : cell.Amount / unitSeconds;
                }
            }

            return null;
        }
    }

    public decimal Required(int row, Column column) => Required(table, row, column);

    public decimal Required(Table home, int row, Column column) =>
        this[home, row, column] ?? throw home.Expected(home.Rows[row], column, "a time");

    /// <summary>Reads every cell, and returns the richest form among them and those before.</summary>
    TimeForm ReadCells(Table home, TimeCells reader, TimeForm richest)
    {
        foreach (var column in Array.FindAll(ColumnKinds.Times, home.Has))
        {
            var cells = new TimeCell[home.Rows.Count];
            blocks.Add(new Block(home, column, cells));
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = reader.Read(home.Rows[i], column);
                richest = cells[i].Form is { } form && form > richest ? form : richest;
            }
        }

        return richest;
    }

    /// <summary>
    /// The unit of a plain number, if it has one. A label that names none is never passed over in silence.
    /// </summary>
    decimal? UnitOf(TimeCell cell, Table home, Row row, Column column)
    {
        if (cell.Label is not { Seconds: null } label)
        {
            return cell.Label?.Seconds ?? OptionUnit;
        }

        var unit = OptionUnit ?? throw home.Error(
            row,
            column,
            $"{Source.Quote(label.Text)} is not a unit that the number {home.Quote(row, column)} can be read in. "
            + "Write s, min, h, d or w in its place, or take it out.");
        home.WarnOnce(label.Text, row, column, $"{Source.Quote(label.Text)} is no known unit, so --time-unit holds.");
        return unit;
    }

    /// <summary>Whether a table of plain numbers needs no conversion. Warns of what that takes for granted.</summary>
    bool ShareOneUnit()
    {
        var kinds = FirstUnderEachLabel();
        if (OptionUnit is null && kinds is [({ Label.Seconds: null } only, var its, var at, var under)])
        {
            its.Warn(
                at, under, $"{Source.Quote(only.Label!.Text)} is no known unit. All times are read as plain numbers.");
            return true;
        }

        var units = kinds.ConvertAll(kind => UnitOf(kind.Cell, kind.Table, kind.Row, kind.Column));
        var known = units.FindIndex(unit => unit is not null);
        if (known >= 0 && units.Exists(unit => unit is not null && unit != units[known]))
        {
            return false;
        }

        if (known >= 0 && units.IndexOf(null) is >= 0 and var bare && kinds[bare] is var (_, home, row, column))
        {
            var unit = Source.Quote(kinds[known].Cell.Label!.Text);
            home.Warn(
                row, column, $"{home.Quote(row, column)} has no unit. It is read in {unit}, as the other times are.");
        }

        return true;
    }

    /// <summary>The first number under each label, and the first under none. Zero is the same in any unit.</summary>
    List<(TimeCell Cell, Table Table, Row Row, Column Column)> FirstUnderEachLabel()
    {
        var (found, seen) =
            (new List<(TimeCell, Table, Row, Column)>(), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        foreach (var (home, column, cells) in blocks)
        {
            for (var i = 0; i < cells.Length; i++)
            {
                var cell = cells[i];
                if ((cell.Amount != 0 || cell.Label?.Seconds is not null) && seen.Add(cell.Label?.Text ?? ""))
                {
                    found.Add((cell, home, home.Rows[i], column));
                }
            }
        }

        return found;
    }

    List<DateCell> FindDates() =>
    [
        .. from ofTable in blocks.GroupBy(block => block.Table)
           from i in Enumerable.Range(0, ofTable.Key.Rows.Count)
           from block in ofTable
           where block.Cells[i].Date is not null
           select new DateCell(block.Table, block.Table.Rows[i], block.Column, block.Cells[i].Date!),
    ];

    void ConvertToSeconds(DateCells? dates)
    {
        foreach (var (home, column, cells) in blocks)
        {
            for (var i = 0; i < cells.Length; i++)
            {
                if (cells[i].Form is not null)
                {
                    cells[i] = new TimeCell(TimeForm.Duration, Seconds(cells[i], home, home.Rows[i], column, dates));
                }
            }
        }
    }

    decimal Seconds(TimeCell cell, Table home, Row row, Column column, DateCells? dates)
    {
        if (dates is not null && !column.IsLength)
        {
            var date = cell.Date ?? throw home.Expected(row, column, "a date, as in the table's other cells");
            return dates.Seconds(new DateCell(home, row, column, date));
        }

        if (cell.Form == TimeForm.Duration || cell.Amount == 0)
        {
            return cell.Amount;
        }

        return cell.Amount * UnitOf(cell, home, row, column) ?? throw home.Fault(
            row, column, "has no unit, though other times do. Give it with --time-unit seconds, minutes, hours or days.");
    }

    decimal ChooseUnit(decimal? given)
    {
        // A decimal number of the user's units is exact if a thousandth of the unit divides it.
        const int Fineness = 1000;
        return given is { } own && AllAreMultiplesOf(own / Fineness) ? own
            : AllAreMultiplesOf(LengthText.Minute) ? LengthText.Minute
            : 1;
    }

    bool AllAreMultiplesOf(decimal seconds) =>
        blocks.TrueForAll(block => Array.TrueForAll(block.Cells, cell => cell.Amount % seconds == 0));

    TimeNotation WithDates(TimeNotation notation, DateCells dates, bool isPlant)
    {
        var isInDays = !isPlant && AllAreMultiplesOf(LengthText.Day) && dates.Origin.TimeOfDay == TimeSpan.Zero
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

    /// <summary>The cells of one column of one table, row by row.</summary>
    sealed record Block(Table Table, Column Column, TimeCell[] Cells);
}
