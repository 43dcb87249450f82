using System.Globalization;
using System.Text.RegularExpressions;

namespace CpEngine.Formats.Reading;

/// <summary>Reads lengths of time that carry their own unit: 1:30, 1:30:15, 90 min, 1h 30m, PT1H30M.</summary>
internal static partial class LengthText
{
    public const decimal Minute = 60;
    public const decimal Hour = 60 * Minute;
    public const decimal Day = 24 * Hour;

    public static decimal? UnitSeconds(ReadOnlySpan<char> word) => word.ToString().ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => Minute,
        "h" or "hr" or "hrs" or "hour" or "hours" => Hour,
        "d" or "day" or "days" => Day,
        "w" or "week" or "weeks" => 7 * Day,
        _ => null,
    };

    /// <summary>The text without a unit at its end: 1,5 for "1,5 h".</summary>
    public static string LeadingNumber(string text)
    {
        var end = text.Length;
        while (end > 0 && (char.IsAsciiLetter(text[end - 1]) || text[end - 1] == ' '))
        {
            end--;
        }

        return text[..end];
    }

    /// <summary>The length in seconds, or null if the text is no length. Two parts are hours and minutes, as in a spreadsheet.</summary>
    public static decimal? Seconds(string text, Func<string, decimal?> readNumber)
    {
        if (Clock().Match(text) is { Success: true } clock)
        {
            return ClockSeconds(clock);
        }

        // Before its T, an ISO 8601 duration's M means months, which have no fixed length.
        var terms = Iso().IsMatch(text) ? Terms().Match(text[1..].Replace("T", "")) : Terms().Match(text);
        decimal? total = terms.Success ? 0 : null;
        for (var i = 0; i < terms.Groups["amount"].Captures.Count; i++)
        {
            total += readNumber(terms.Groups["amount"].Captures[i].Value) * UnitSeconds(terms.Groups["unit"].Captures[i].ValueSpan);
        }

        return total;
    }

    /// <summary>The seconds in a match with the groups h, m, s and half (AM or PM); null if the hour does not suit the half.</summary>
    public static decimal? ClockSeconds(Match match)
    {
        var hours = Part("h");
        if (match.Groups["half"] is { Success: true } half)
        {
            if (hours is < 1 or > 12)
            {
                return null;
            }

            hours = (hours % 12) + (half.Value[0] is 'p' or 'P' ? 12 : 0);
        }

        var seconds = (Part("days") * Day) + (hours * Hour) + (Part("m") * Minute) + Part("s");
        return match.Groups["minus"].Success ? -seconds : seconds;

        decimal Part(string name) =>
            match.Groups[name] is { Success: true } part ? decimal.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        @"^(?<minus>-)?((?<days>[0-9]{1,6})(\.(?=[0-9]{2}:[0-9]{2}:)| days?,? ))?(?<h>[0-9]{1,9}):(?<m>[0-5][0-9])"
        + @"(:(?<s>[0-5][0-9]([.,][0-9]{1,7})?))? ?(?<half>[AaPp][Mm])?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();

    [GeneratedRegex(@"^P([0-9.,]+[WD]){0,2}(T([0-9.,]+[HMS]){1,3})?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Iso();

    [GeneratedRegex(@"^((?<amount>[0-9][0-9.,]{0,19}) ?(?<unit>[A-Za-z]{1,7}) ?){1,5}\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Terms();
}
