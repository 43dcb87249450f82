using System.Text;

namespace CpEngine.Formats.Reading;

/// <summary>What the text at the top of a column means, whatever its letter case and spacing.</summary>
/// <param name="Key">The letters and digits of the text without its unit, in lower case.</param>
/// <param name="Column">The column that it names, if any.</param>
/// <param name="Sureness">How surely it names that column.</param>
/// <param name="Label">What it adds, as in "Duration (min)", if anything.</param>
internal readonly record struct Heading(string Key, Column? Column, Sureness Sureness, UnitLabel? Label)
{
    const int MaxLength = 128;

    /// <summary>Names longer than this are still recognisable with two slips of the hand.</summary>
    const int ShortName = 6;

    public static Heading Parse(string typed, Vocabulary words)
    {
        var text = typed.Length > MaxLength ? "" : NumberText.ToAscii(typed).Trim().Trim('"');
        return (words.Given.Length > 0 ? Given(text, words) : null) ?? Usual(text, words);
    }

    /// <summary>The key of a heading as it was typed.</summary>
    public static string KeyOf(string typed)
    {
        var key = new StringBuilder();
        foreach (var c in typed)
        {
            if (char.IsLetterOrDigit(c))
            {
                key.Append(char.ToLowerInvariant(c));
            }
        }

        return key.ToString();
    }

    /// <summary>The column whose name this is a slip or two away from, if it names none.</summary>
    public Column? Suggestion(Vocabulary words)
    {
        for (var column = Reading.Column.Job; Column is null && column <= Reading.Column.Value; column++)
        {
            if (column != Reading.Column.Step && words.Knows(column) && Resembles(Key, words.NameOf(column)))
            {
                return column;
            }
        }

        return null;
    }

    /// <summary>Whether a word is at most a slip or two away from a name.</summary>
    public static bool Resembles(string word, string name)
    {
        var slips = name.Length > ShortName ? 2 : 1;
        return Math.Abs(word.Length - name.Length) <= slips && Distance(word, name) <= slips;
    }

    /// <summary>The user may name a heading with its unit or without. The unit holds either way.</summary>
    static Heading? Given(string text, Vocabulary words)
    {
        var (key, bracket) = (KeyOf(text), text.AsSpan().IndexOfAny("([{"));
        if (words.FindGiven(key) is null && bracket > 0)
        {
            key = KeyOf(text[..bracket]);
        }

        var lastWord = text[(text.AsSpan().LastIndexOfAny(" _") + 1)..];
        var label = bracket > 0 ? UnitLabel.Parse(text[bracket..])
            : UnitLabel.Parse(lastWord) is { IsUnderstood: true } unit ? unit
            : null;
        return words.FindGiven(key) is { } column ? new Heading(key, column, Sureness.Given, label) : null;
    }

    static Heading Usual(string text, Vocabulary words)
    {
        var (whole, bracket) = (Of(text, label: null, words), text.AsSpan().IndexOfAny("([{"));
        var bracketed = bracket > 0 ? Of(text[..bracket], UnitLabel.Parse(text[bracket..]), words) : default;
        if (whole.Column is not null)
        {
            // A key has no marks, so it does not show a unit such as (') or (%).
            return bracketed.Key == whole.Key ? bracketed : whole;
        }

        if (whole.Key is "hours" or "hrs" or "minutes" or "mins" or "days" && words.Knows(Reading.Column.Duration))
        {
            return new Heading(whole.Key, Reading.Column.Duration, Sureness.Loose, UnitLabel.Parse(whole.Key));
        }

        if (bracketed.Column is not null)
        {
            return bracketed;
        }

        for (var cut = 1; cut < text.Length; cut++)
        {
            if (IsWordStart(text, cut) && Of(text[..cut], label: null, words) is var start
                && (start.Column is { } column && column.IsTime || IsWork(start.Key))
                && UnitLabel.Parse(text[cut..]) is { IsUnderstood: true } label)
            {
                return IsWork(start.Key)
                    ? new Heading(start.Key, Reading.Column.Duration, Sureness.Planners, label)
                    : start with { Label = label };
            }
        }

        return bracket > 0 ? bracketed : whole;

        bool IsWork(string key) => ColumnNames.IsWork(key) && words.Knows(Reading.Column.Duration);
    }

    static Heading Of(string text, UnitLabel? label, Vocabulary words) =>
        KeyOf(text) is var key && words.Find(key) is { } found
            ? new Heading(key, found.Column, found.Sureness, label)
            : new Heading(key, null, Sureness.Loose, null);

    /// <summary>A word begins after a space or a mark, or with a capital, as in "DurationMin".</summary>
    static bool IsWordStart(string text, int at) => char.IsLetter(text[at])
        && (!char.IsLetterOrDigit(text[at - 1]) || (char.IsUpper(text[at]) && char.IsLower(text[at - 1])));

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.</summary>
    static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
