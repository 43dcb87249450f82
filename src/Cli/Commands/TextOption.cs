using System.CommandLine;
using System.Globalization;

namespace CpEngine.Cli;

/// <summary>
/// An option whose value is kept as text and converted on demand, with a message that says what was expected.
/// Options of other types would each be compiled afresh at every start.
/// </summary>
internal sealed class TextOption : Option<string>
{
    public TextOption(string name, string valueName, string description, params string[] aliases)
        : base(name, aliases) => (HelpName, Description) = (valueName, description);

    public string? Text(ParseResult arguments) => arguments.GetValue(this);

    public long? Integer(ParseResult arguments, long min, long max) =>
        Text(arguments) is not { } text ? null
        : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var n) && n >= min && n <= max ? n
        : throw Expected(text, $"a whole number from {min} to {max}");

    /// <summary>A number from 0 to <paramref name="max"/>, of <paramref name="what"/>.</summary>
    public double? Amount(ParseResult arguments, double max, string what) =>
        Text(arguments) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= 0 && value <= max ? value
        : throw Expected(text, what);

    /// <summary>The position of the value among <paramref name="names"/>, in any letter case; null if the option is not given.</summary>
    public int? Choice(ParseResult arguments, params string[] names) =>
        Text(arguments) is not { } text ? null
        : Array.FindIndex(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index ? index
        : throw Expected(text, names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} or {names[^1]}");

    public UsageException Expected(string given, string what) => new($"{Name} takes {what}, not '{given}'.");
}
