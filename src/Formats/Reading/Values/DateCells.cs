namespace CpEngine.Formats.Reading;

/// <summary>A date, and where it stands.</summary>
internal sealed record DateCell(Table Table, Row Row, Column Column, DateText Date)
{
    public ProblemFormatException Fault(string predicate) => Table.Fault(Row, Column, predicate);
}

/// <summary>
/// Settles the dates of an input together: the order of their parts, their time zone, and the moment that is time 0.
/// </summary>
internal sealed class DateCells
{
    const string OrderAdvice = "--date-order dmy, mdy or ymd";

    readonly Table table;
    readonly List<DateCell> cells;
    readonly DateOrder order;

    /// <param name="table">The table of jobs.</param>
    /// <param name="cells">Its dates, and those of any other tables. With an origin there may be none.</param>
    public DateCells(Table table, List<DateCell> cells)
    {
        (this.table, this.cells) = (table, cells);
        var orders = SettleOrder();
        order = orders[0];
        CheckOffsets();
        Origin = Options.Origin is { } given ? ReadOrigin(given, orders) : EarliestRelease();
        if (Options.Replanning is var (last, now) && last < Origin
            && Origin <= TimeText.Moment(now, Options.DateOrder, Options.TimeZone, Origin.Offset))
        {
            Origin = last.ToOffset(Origin.Offset);
        }
    }

    public DateTimeOffset Origin { get; }

    ReadOptions Options => table.Source.Options;

    /// <summary>The seconds from the origin to a date. A release before the origin is a release at the origin.</summary>
    public decimal Seconds(DateCell cell)
    {
        var seconds = (decimal)(Moment(cell) - Origin).Ticks / TimeSpan.TicksPerSecond;
        return cell.Column == Column.Release ? Math.Max(seconds, 0) : seconds;
    }

    /// <summary>The format of the table's most detailed date, with the given detail added if it lacks that.</summary>
    public string Pattern(bool needsTime, bool needsSeconds)
    {
        var sample = (cells.Find(cell => cell.Date.HasTime) ?? cells.FirstOrDefault())?.Date
            ?? DateText.Parse(Options.Origin!.Trim())!;
        var needsOffset = sample.Offset is not null && (Options.TimeZone is not null || Origin.Offset != TimeSpan.Zero);
        return sample.Pattern(order, needsTime, needsSeconds, needsOffset);
    }

    public void WarnOfBareDeadline()
    {
        if (cells.Find(cell => cell.Column is Column.Due or Column.Deadline && !cell.Date.HasTime)
            is var (home, row, column, _))
        {
            home.Warn(
                row, column, $"{home.Quote(row, column)} has no time of day, so it means 0:00, the start of that day.");
        }
    }

    /// <summary>Keeps the orders under which every date exists. Those must agree on every date.</summary>
    List<DateOrder> SettleOrder()
    {
        var stated = cells.Select(cell => cell.Table.HeadingOf(cell.Column).Label?.DateOrder).OfType<DateOrder>()
            .Distinct().ToList();
        List<DateOrder> orders = Options.DateOrder is { } given ? [given]
            : stated.Count == 1 ? [stated[0]]
            : [.. Enum.GetValues<DateOrder>()];
        foreach (var (home, row, column, date) in cells)
        {
            var isNarrowed = orders.Count < Enum.GetValues<DateOrder>().Length;
            orders.RemoveAll(order => date.Resolve(order) is null);
            if (orders.Count == 0)
            {
                var under = Options.DateOrder is not null ? " in the order that --date-order gives"
                    : stated.Count == 1 ? " in the order that a heading gives"
                    : isNarrowed ? " in the order of the other dates" : "";
                throw home.Fault(row, column, $"is not a date{under}.");
            }
        }

        foreach (var (home, row, column, date) in cells)
        {
            if (orders.Exists(order => date.Resolve(order) != date.Resolve(orders[0])))
            {
                var readings = orders.Select(date.Resolve).Distinct().Select(day => FormattableString.Invariant($"{day:d MMMM yyyy}"));
                throw home.Fault(
                    row, column, $"is ambiguous: {string.Join(" or ", readings)}. Say which with {OrderAdvice}.");
            }
        }

        return orders;
    }

    void CheckOffsets()
    {
        if (Options.TimeZone is null
            && cells.Exists(cell => cell.Date.Offset is not null)
            && cells.Find(cell => cell.Date.Offset is null) is { } bare)
        {
            throw bare.Fault("has no offset, though other dates do. Give its zone with --time-zone.");
        }
    }

    /// <summary>An origin from the file itself is written in the order of the file's other dates.</summary>
    DateTimeOffset ReadOrigin(string text, List<DateOrder> orders)
    {
        var name = $"{(Options.IsOriginInFile ? "The setting 'start'" : "--origin")} {Source.Quote(text)}";
        var date = DateText.Parse(text.Trim());
        orders = Options.DateOrder is not null || Options.IsOriginInFile ? orders : [.. Enum.GetValues<DateOrder>()];
        if (orders.Select(any => date?.Resolve(any)).OfType<DateTime>().Distinct().ToList() is not [var wall])
        {
            throw table.Source.Error($"{name} is not a date, or is ambiguous. Write it as 2027-03-31 08:00.");
        }

        if (Options.TimeZone is null && cells.Count > 0 && date!.Offset is null != cells[0].Date.Offset is null)
        {
            throw table.Source.Error($"Either {name} and the dates must both have an offset, or --time-zone must give their zone.");
        }

        return new DateTimeOffset(wall, date!.Offset ?? ZoneOffset(wall) ?? throw table.Source.Error($"{name} {ClockChange(wall)}"));
    }

    DateTimeOffset EarliestRelease()
    {
        var releases = cells.FindAll(cell => cell.Column == Column.Release);
        if (releases.Count == 0)
        {
            throw cells[0].Table.Error(
                cells[0].Row, cells[0].Column, "The table has dates, but does not say when the plan starts. Give that with --origin.");
        }

        if (FindUnreleased(releases) is { } unreleased)
        {
            table.Warn(
                unreleased,
                table.Has(Column.Release) ? Column.Release : Column.Job,
                "The plan starts at the earliest release date. To start it sooner, use --origin.");
        }

        return releases.Min(Moment);
    }

    /// <summary>In a shop, one of a job's rows is enough to release it.</summary>
    Row? FindUnreleased(List<DateCell> releases)
    {
        var jobs = releases.Select(cell => cell.Table[cell.Row, Column.Job].Text).ToHashSet();
        return table.Rows.Find(row => !jobs.Contains(table[row, Column.Job].Text));
    }

    DateTimeOffset Moment(DateCell cell)
    {
        var wall = cell.Date.Resolve(order)!.Value;
        return new DateTimeOffset(wall, cell.Date.Offset ?? ZoneOffset(wall) ?? throw cell.Fault(ClockChange(wall)));
    }

    TimeSpan? ZoneOffset(DateTime wall) => Options.TimeZone is { } zone ? TimeText.OffsetIn(zone, wall) : TimeSpan.Zero;

    string ClockChange(DateTime wall) => Options.TimeZone!.IsInvalidTime(wall)
        ? $"does not exist in {Options.TimeZone.Id}: the clocks skip it."
        : $"happens twice in {Options.TimeZone.Id}. Add an offset, such as +01:00, to say which.";
}
