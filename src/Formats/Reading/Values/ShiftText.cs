namespace CpEngine.Formats.Reading;

/// <summary>Reads the days and the hours of a shift.</summary>
internal static class ShiftText
{
    public const string SomeDays = "days of the week, such as Mon-Fri, 'Sat, Sun' or daily";
    public const string SomeTime = "a time of day, such as 6:00 or 14:30";

    const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <summary>From Sunday on, in English, German, French and Spanish. Two letters or more of one name it.</summary>
    static readonly string[][] Names =
    [
        ["sunday", "sonntag", "dimanche", "domingo"], ["monday", "montag", "lundi", "lunes"],
        ["tuesday", "dienstag", "mardi", "martes"], ["wednesday", "mittwoch", "mercredi", "miércoles"],
        ["thursday", "donnerstag", "jeudi", "jueves"], ["friday", "freitag", "vendredi", "viernes"],
        ["saturday", "samstag", "samedi", "sábado"],
    ];

    /// <summary>A list of days and ranges of days; null if it is none.</summary>
    public static List<DayOfWeek>? Days(string typed)
    {
        var text = typed.Trim().ToLowerInvariant() switch
        {
            "daily" or "all" or "every day" or "everyday" or "täglich" => "mon-sun",
            "weekdays" or "workdays" => "mon-fri",
            "weekend" or "weekends" => "sat-sun",
            var other => other,
        };
        var ranges =
            string.Join('-', text.Split(["-", "–", "—", "..", " to ", " bis ", " à "], StringSplitOptions.TrimEntries));
        var days = new List<DayOfWeek>();
        foreach (var range in ranges.Split([",", ";", "/", "|", "+", "&", " and ", " ", "\n"], Tidy))
        {
            if (Array.ConvertAll(range.Split('-'), Day) is not { Length: <= 2 } ends || ends.Contains(-1))
            {
                return null;
            }

            days.AddRange(
                Enumerable.Range(ends[0], ((ends[^1] - ends[0] + 7) % 7) + 1).Select(day => (DayOfWeek)(day % 7)));
        }

        return days.Count > 0 ? days : null;
    }

    /// <summary>
    /// A time on the clock in whole minutes, or a whole hour; null if it is neither. 24:00 is midnight.
    /// </summary>
    public static TimeOnly? TimeOfDay(string typed)
    {
        var text = NumberText.ToAscii(typed).Trim();
        var hour = text.AsSpan().TrimEnd("AaPpMm ").Length;
        var clock = text.Contains(':') || text.EndsWith('h') ? text : text.Insert(hour, ":00");
        return LengthText.Seconds(clock, number => NumberText.TryParsePlain(number, out var plain) ? plain : null)
            is >= 0 and <= LengthText.Day and var seconds && seconds % LengthText.Minute == 0
            ? new TimeOnly((long)(seconds % LengthText.Day) * TimeSpan.TicksPerSecond)
            : null;
    }

    /// <summary>"Di" and "Do" are German. In French and Spanish they are Sunday, so that needs three letters.</summary>
    static int Day(string typed) => typed.TrimEnd('.') switch
    {
        { Length: < 2 } => -1,
        "di" => (int)DayOfWeek.Tuesday,
        "do" => (int)DayOfWeek.Thursday,
        "weds" => (int)DayOfWeek.Wednesday,
        var word =>
            Array.FindIndex(Names, day => Array.Exists(day, name => name.StartsWith(word, StringComparison.Ordinal))),
    };
}
