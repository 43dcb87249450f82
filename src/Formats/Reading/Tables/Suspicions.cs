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
    public static void CheckSpellings(Table table, Column column)
    {
        var (seen, byKey) = (new HashSet<string>(), new Dictionary<string, string>());
        foreach (var row in table.Rows)
        {
            var name = table[row, column].Text;
            if (seen.Add(name) && Key(name) is var key && !byKey.TryAdd(key, name))
            {
                table.Warn(row, column, $"{Source.Quote(name)} and {Source.Quote(byKey[key])} are read as two different names.");
                return;
            }
        }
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

    static string Key(string name) => NumberText.ToAscii(name).Replace(" ", "").TrimEnd('.').ToUpperInvariant();
}
