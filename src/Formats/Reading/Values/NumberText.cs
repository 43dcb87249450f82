using System.Globalization;
using System.Text;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a typed number exactly, given which mark stands before its decimals.</summary>
internal static class NumberText
{
    /// <summary>More digits than this may be rounded by <see cref="decimal"/>, which must never happen unseen.</summary>
    const int MaxDigits = 28;

    const int MaxLength = 64;
    const int MaxPlainDigits = 18;
    const int GroupSize = 3;

    /// <summary>The common case, which needs no settling.</summary>
    public static bool TryParsePlain(string text, out decimal value)
    {
        var (number, length) = (0L, 0);
        for (; length < Math.Min(text.Length, MaxPlainDigits) && char.IsAsciiDigit(text[length]); length++)
        {
            number = (number * 10) + (text[length] - '0');
        }

        value = number;
        return length > 0 && length == text.Length;
    }

    /// <summary>The value, or null if the text is not a number with that mark. Groups of thousands must be well formed.</summary>
    public static decimal? Parse(string typed, DecimalMark mark)
    {
        if (typed.Length is 0 or > MaxLength)
        {
            return null;
        }

        var text = ToAscii(typed).AsSpan();
        var sign = text[0] is '-' or '+' ? text[..1] : [];
        var exponent = text.IndexOfAny('e', 'E') is >= 0 and var e ? text[e..] : [];
        var body = text[sign.Length..^exponent.Length];
        var cut = body.IndexOf(mark == DecimalMark.Point ? '.' : ',');
        var whole = Ungroup(cut < 0 ? body : body[..cut], mark == DecimalMark.Point ? ',' : '.');
        var fraction = cut < 0 ? [] : body[(cut + 1)..];
        if (whole is null || !IsDigits(fraction) || whole.Length + fraction.Length == 0)
        {
            return null;
        }

        var power = 0;
        fraction = fraction.TrimEnd('0');
        var culture = CultureInfo.InvariantCulture;
        var isExact = (exponent.IsEmpty || int.TryParse(exponent[1..], NumberStyles.AllowLeadingSign, culture, out power))
            && whole.TrimStart('0').Length + fraction.Length <= MaxDigits
            && (long)fraction.Length - power <= MaxDigits;
        var plain = $"{sign}0{whole}.{fraction}{exponent}";
        return isExact && decimal.TryParse(plain, NumberStyles.Float, culture, out var value) ? value : null;
    }

    /// <summary>Replaces full-width characters, typographic minus signs and special spaces.</summary>
    public static string ToAscii(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - '\uFF01' + '!'),
        '\u2212' => '-',
        '\u2019' => '\'',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    }));

    static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    static string? Ungroup(ReadOnlySpan<char> whole, char otherMark)
    {
        if (IsDigits(whole))
        {
            return whole.ToString();
        }

        var separator = whole[whole.IndexOfAnyExceptInRange('0', '9')];
        var groups = whole.ToString().Split(separator);
        var isWellFormed = (separator == otherMark || separator is ' ' or '\'')
            && groups[0] is { Length: > 0 and <= GroupSize } and not ['0', ..]
            && groups.Skip(1).All(group => group.Length == GroupSize && IsDigits(group));
        return isWellFormed ? string.Concat(groups) : null;
    }
}
