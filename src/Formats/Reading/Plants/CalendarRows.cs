using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Gives a plant's machines and crews their shifts and holidays.</summary>
internal sealed class CalendarRows
{
    readonly PlantBook book;
    readonly ResourceRows resources;
    readonly List<(PlantRow Row, string? Name, List<string>? Subjects, WeeklyShift[] Hours)> shifts;
    readonly List<(List<string>? Subjects, PlantBreak Break)> holidays;

    /// <summary>For a table of holidays: whether some of them begin at a time of day.</summary>
    readonly Dictionary<PlantTable, bool> timed = [];

    /// <summary>Whether machines and crews choose shifts by name. Otherwise a shift's name is a mere label.</summary>
    readonly bool areChosen;

    /// <summary>Reads the rows. Every machine and crew must be known by now.</summary>
    public CalendarRows(PlantBook book, ResourceRows resources)
    {
        (this.book, this.resources) = (book, resources);
        shifts = book.RowsOf(PlantSheets.Shifts)
            .Select(row => (row, row.Text(Column.Shift), resources.Subjects(row), HoursOf(row))).ToList();
        holidays = [.. book.RowsOf(PlantSheets.Holidays).Select(row => (resources.Subjects(row), BreakOf(row)))];
        var chosen = resources.All.Keys.SelectMany(ChosenBy).ToHashSet();
        areChosen = chosen.Count > 0;
        foreach (var (row, name, _, _) in shifts)
        {
            if (areChosen && name is not null && row.Text(Column.Machine) is null && !chosen.Contains(name))
            {
                row.WarnOnce(name, Column.Shift, $"No machine or crew works the shift {Source.Quote(name)}.");
            }
        }
    }

    public bool IsEverClosed => shifts.Count > 0 || holidays.Count > 0;

    public PlantResource Complete(PlantResource resource) => resource.Stock is not null ? resource : resource with
    {
        Shifts = ShiftsOf(resource.Name),
        Breaks = [.. holidays.Where(row => row.Subjects?.Contains(resource.Name) ?? true).Select(row => row.Break)],
    };

    /// <summary>Its own shifts and those for "all"; or, if there are none, those that name nobody.</summary>
    ImmutableArray<WeeklyShift> ShiftsOf(string resource)
    {
        var chosen = ChosenBy(resource);
        var worked = shifts.FindAll(shift => chosen.Contains(shift.Name)
            || (shift.Subjects?.Contains(resource) ?? shift.Row.Text(Column.Machine) is not null));
        if (worked.Count == 0)
        {
            worked = shifts.FindAll(shift => shift.Subjects is null && (shift.Name is null || !areChosen));
        }

        if (worked.Count == 0 && shifts.Count > 0)
        {
            shifts[0].Row.Table.Source.Warn($"{Source.Quote(resource)} has no shift, so it is open at all hours.");
        }

        return [.. worked.SelectMany(shift => shift.Hours)];
    }

    string[] ChosenBy(string resource)
    {
        var row = resources.Rows.GetValueOrDefault(resource);
        var chosen = row?.List(Column.Shift, IsShift) ?? [];
        return Array.Find(chosen, name => !IsShift(name)) is { } unknown
            ? throw row!.Unknown(Column.Shift, unknown, "shifts", shifts.Select(shift => shift.Name).OfType<string>())
            : chosen;

        bool IsShift(string name) => shifts.Exists(shift => shift.Name == name);
    }

    WeeklyShift[] HoursOf(PlantRow row)
    {
        if (book.Times.Notation.Form != TimeForm.DateTime)
        {
            throw row.Error(
                Column.Days,
                "Shifts need to know when the plan starts. Give that with --origin, or as the setting 'start'.");
        }

        var days = ShiftText.Days(row.Table[row.Row, Column.Days].Text)
            ?? throw row.Table.Expected(row.Row, Column.Days, ShiftText.SomeDays);
        var (from, until) = (Hour(Column.Opens), Hour(Column.Closes));
        if (from == until && row.Table[row.Row, Column.Closes].Text is not ['2', '4', ..])
        {
            row.Warn(Column.Closes, "The shift ends when it begins, so it is read as 24 hours long.");
        }

        return [.. days.Select(day => new WeeklyShift(day, from, until))];

        TimeOnly Hour(Column column) => ShiftText.TimeOfDay(row.Table[row.Row, column].Text)
            ?? throw row.Table.Expected(row.Row, column, ShiftText.SomeTime);
    }

    /// <summary>Dates without times are whole days, the last of them included.</summary>
    PlantBreak BreakOf(PlantRow row)
    {
        var (from, until) = (row.RequiredTime(Column.From), row.Time(Column.Until));
        if (until < from)
        {
            throw row.Fault(Column.Until, $"is before {row.Table.Quote(row.Row, Column.From)}.");
        }

        if (IsDay(row, Column.From) && (until is null || IsDay(row, Column.Until)))
        {
            // A workbook stores 0:00 as it does a bare date.
            if (until > from && row.Table.Source.Sheet is not null && HasTimes(row.Home))
            {
                var last = row.Table.Quote(row.Row, Column.Until);
                row.Warn(Column.Until, $"All of {last} is closed. To open at its 0:00, give the day before.");
            }

            return new(from, book.Times.Notation.ToDateTime(until ?? from)!.Value.DateTime.AddDays(1));
        }

        if (until == from)
        {
            row.Warn(Column.Until, "This ends when it begins, so it closes nothing. A whole day has no time of day.");
        }
        else if (IsDay(row, Column.Until))
        {
            row.Warn(Column.Until, $"{row.Table.Quote(row.Row, Column.Until)} means 0:00, the start of that day.");
        }

        return new(
            from, until ?? throw row.Error(Column.From, "This begins at a time, so it needs an end under 'until'."));
    }

    bool HasTimes(PlantTable table) => timed.TryGetValue(table, out var known)
        ? known
        : timed[table] = table.Rows.Any(row => !IsDay(row, Column.From));

    static bool IsDay(PlantRow row, Column column) =>
        DateText.Parse(NumberText.ToAscii(row.Table[row.Row, column].Text)) is { HasTime: false };
}
