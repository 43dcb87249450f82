using System.Globalization;
using System.Text.RegularExpressions;

namespace CpEngine.Formats.Reading;

/// <summary>A typed date, with or without a time and an offset, before the order of its day, month and year is settled.</summary>
internal sealed partial class DateText
{
    /// <summary>Two-digit years below this are in the 2000s.</summary>
    const int CenturyPivot = 70;

    readonly string[] parts;
    readonly string[] gaps;
    readonly decimal secondsOfDay;
    readonly bool hasHalfDay;
    readonly bool hasSeconds;
    readonly string zone;

    DateText(Match match, decimal secondsOfDay)
    {
        parts = [match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value];
        gaps = [match.Groups["ab"].Value, match.Groups["bc"].Value, match.Groups["gap"].Value];
        (hasHalfDay, hasSeconds, zone) = (match.Groups["half"].Success, match.Groups["s"].Success, match.Groups["zone"].Value);
        this.secondsOfDay = secondsOfDay;
    }

    public bool HasTime => gaps[2].Length > 0;

    public TimeSpan? Offset => zone switch
    {
        "" => null,
        ['+' or '-', ..] => (zone[0] == '-' ? -1 : 1) * new TimeSpan(Number(zone[1..3]), zone.Length > 3 ? Number(zone[^2..]) : 0, 0),
        _ => TimeSpan.Zero,
    };

    public static DateText? Parse(string text)
    {
        var match = Shape().Match(text);
        return match.Success && LengthText.ClockSeconds(match) is <= LengthText.Day and var seconds ? new DateText(match, seconds) : null;
    }

    /// <summary>The time on the wall clock under an order, or null if there is no such day.</summary>
    public DateTime? Resolve(DateOrder order)
    {
        var roles = Roles(order);
        var (yearText, monthText, dayText) = (parts[roles.IndexOf('y')], parts[roles.IndexOf('M')], parts[roles.IndexOf('d')]);
        if (yearText.Length is not (2 or 4) || dayText.Length > 2 || IsWord(yearText) || IsWord(dayText))
        {
            return null;
        }

        var year = Number(yearText) + (yearText.Length == 4 ? 0 : Number(yearText) < CenturyPivot ? 2000 : 1900);
        var (month, day) = (IsWord(monthText) ? MonthNumber(monthText) : Number(monthText), Number(dayText));
        return year is > 1 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day).AddTicks((long)(secondsOfDay * TimeSpan.TicksPerSecond))
            : null;
    }

    /// <summary>The .NET format that writes other moments as this one is written, with at least the given detail.</summary>
    public string Pattern(DateOrder order, bool needsTime, bool needsSeconds, bool needsOffset)
    {
        var roles = Roles(order);
        var isPadded = !parts.Any(part => part.Length == 1);
        var date = $"{Part(0)}{Literal(gaps[0])}{Part(1)}{Literal(gaps[1])}{Part(2)}";
        if (!HasTime && !needsTime)
        {
            return date;
        }

        var seconds = needsSeconds || hasSeconds ? ":ss.FFFFFFF" : "";
        var time = hasHalfDay ? $"h:mm{seconds} tt" : $"HH:mm{seconds}";
        var offset = zone is "Z" && !needsOffset ? "'Z'" : zone.Length > 0 || needsOffset ? "zzz" : "";
        return $"{date}{Literal(HasTime ? gaps[2] : " ")}{time}{offset}";

        string Part(int i) =>
            new(roles[i], roles[i] == 'y' ? parts[i].Length : IsWord(parts[i]) ? Math.Min(parts[i].Length, 4) : isPadded ? 2 : 1);
    }

    static string Literal(string gap) => gap is "-" or " " or "." ? gap : $"'{gap}'";

    static bool IsWord(string part) => char.IsAsciiLetter(part[0]);

    static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    static int MonthNumber(string name) => 1 + Array.FindIndex(
        CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>What the three parts stand for. A year of four digits in front, or a month's name, leaves no choice.</summary>
    string Roles(DateOrder order) =>
        IsWord(parts[0]) ? "Mdy"
        : parts[0].Length == 4 ? "yMd"
        : IsWord(parts[1]) ? "dMy"
        : order switch { DateOrder.DayMonthYear => "dMy", DateOrder.MonthDayYear => "Mdy", _ => "yMd" };

    [GeneratedRegex(
        @"^(?<a>[0-9]{1,4}|[A-Za-z]{3,9})(?<ab>[-/ ]|\. ?)(?<b>[0-9]{1,2}|[A-Za-z]{3,9})(?<bc>[-/ ]|[.,] ?)(?<c>[0-9]{1,4})"
        + @"((?<gap>T|,? {1,2})(?<h>[0-9]{1,2}):(?<m>[0-5][0-9])(:(?<s>[0-5][0-9]([.,][0-9]{1,7})?))?( ?(?<half>[AaPp][Mm]))?"
        + @"( ?(?<zone>Z|UTC|GMT|[+-](0[0-9]|1[0-3])(:?[0-5][0-9])?|[+-]14(:?00)?))?)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();
}
