namespace CpEngine.Formats.Reading;

/// <summary>Warns of what is valid as it stands, but more likely a slip.</summary>
internal static class Suspicions
{
    /// <summary>The numbers under which spreadsheets store the days from 2015 to 2060.</summary>
    const int FirstSerial = 42_005;
    const int LastSerial = 58_806;

    /// <summary>Ordinary times are within this factor of the total duration.</summary>
    const int SerialDistance = 10;

    /// <summary>'Saw' beside 'saw' would quietly make two machines of one.</summary>
    public static void CheckSpellings(Table table, Column column, Func<Row, string[]> namesIn)
    {
        var (seen, byKey) = (new HashSet<string>(), new Dictionary<string, string>());
        foreach (var row in table.Rows)
        {
            foreach (var name in namesIn(row))
            {
                if (seen.Add(name) && Key(name) is var key && !byKey.TryAdd(key, name))
                {
                    table.Warn(
                        row,
                        column,
                        $"{Source.Quote(name)} and {Source.Quote(byKey[key])} are read as two different names.");
                    return;
                }
            }
        }
    }

    /// <summary>
    /// A question, with a space before it, if a name is a slip away from a known one. Otherwise nothing.
    /// </summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        var key = Key(name);
        var near = known.Where(other => Heading.Resembles(key, Key(other))).OrderBy(other => Key(other) != key);
        return near.FirstOrDefault() is { Length: > 0 } meant ? $" Did you mean {Source.Quote(meant)}?" : "";
    }

    /// <summary>A column of dates that lost its format holds numbers near 46,000.</summary>
    public static void CheckSerialDates(Table table, TimeColumns times)
    {
        var (total, first) = (0m, default((Row Row, Column Column)?));
        for (var i = 0; i < table.Rows.Count; i++)
        {
            total += times[i, Column.Duration] ?? 0;
            for (var column = Column.Release; column <= Column.Deadline; column++)
            {
                if (times[i, column] is < FirstSerial or > LastSerial || total * SerialDistance > FirstSerial)
                {
                    return;
                }

                first ??= times[i, column] is null ? null : (table.Rows[i], column);
            }
        }

        if (first is var (row, place) && times.Notation.Form == TimeForm.Number)
        {
            table.Warn(row, place, "The times are read as plain numbers. If they are a spreadsheet's dates, format them as dates.");
        }
    }

    /// <summary>
    /// A title such as "Durations in minutes, due dates in hours" gives units that the headings lack.
    /// </summary>
    public static void CheckTitles(Table table, TimeColumns times)
    {
        const int ShortestWord = 3;
        if (times.Notation.Form != TimeForm.Number
            || !(table.Has(Column.Release) || table.Has(Column.Due) || table.Has(Column.Deadline)))
        {
            return;
        }

        var units =
            from row in table.Titles
            from cell in row.Cells.Index()
            from word in string.Concat(cell.Item.Text.Select(c => char.IsLetter(c) ? c : ' ')).Split(' ')
            let seconds = word.Length >= ShortestWord ? LengthText.UnitSeconds(word) : null
            where seconds <= LengthText.Day
            select (Seconds: seconds, Word: Source.Quote(word), row.Line, Cell: Source.CellName(row.Line, cell.Index));
        if (units.DistinctBy(unit => unit.Seconds).ToList() is [var one, var other, ..])
        {
            table.Source.Warn(
                $"The title speaks of {one.Word} and {other.Word}, but all times are read in one unit. "
                + "Put the units in the headings, as in 'duration (min)'.",
                other.Line,
                other.Cell);
        }
    }

    /// <summary>A planner's "Priority" may be a word, or a rank in which 1 comes first.</summary>
    public static void SettlePriority(Table table)
    {
        if (!table.Has(Column.Weight) || table.HeadingOf(Column.Weight).Sureness != Sureness.Loose)
        {
            return;
        }

        var cells = table.Rows.Select(row => table[row, Column.Weight]).Where(cell => !cell.IsBlank);
        if (cells.All(cell => !cell.IsFormulaError && !char.IsDigit(cell.Text[0])))
        {
            table.Ignore(Column.Weight, "only numbers can be weights.");
        }
        else
        {
            table.Warn(table.Header, Column.Weight, "The priority is read as a weight: a larger number matters more.");
        }
    }

    static string Key(string name) => NumberText.ToAscii(name).Replace(" ", "").TrimEnd('.').ToUpperInvariant();
}
