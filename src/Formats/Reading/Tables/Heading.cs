using System.Text;

namespace CpEngine.Formats.Reading;

/// <summary>What the text at the top of a column means, whatever its letter case and spacing.</summary>
/// <param name="Key">The letters and digits of the text without its unit, in lower case.</param>
/// <param name="Column">The column that it names, if any.</param>
/// <param name="UnitSeconds">The unit that it gives, as in "Duration (min)", if any.</param>
internal readonly record struct Heading(string Key, Column? Column, decimal? UnitSeconds)
{
    const int MaxLength = 64;

    /// <summary>Names longer than this are still recognisable with two slips of the hand.</summary>
    const int ShortName = 6;

    /// <summary>Whether it is the column's own name, which wins over a synonym elsewhere in the header.</summary>
    public bool IsOwnName => Column is { } column && Key == NameOf(column);

    public static string NameOf(Column column) => column switch
    {
        Reading.Column.Job => "job",
        Reading.Column.Machine => "machine",
        Reading.Column.Category => "category",
        Reading.Column.Duration => "duration",
        Reading.Column.Release => "release",
        Reading.Column.Due => "due",
        Reading.Column.Deadline => "deadline",
        Reading.Column.Weight => "weight",
        Reading.Column.Profit => "profit",
        _ => "after",
    };

    public static Heading Parse(ReadOnlySpan<char> text)
    {
        text = text.Length > MaxLength ? [] : NumberText.ToAscii(text.ToString()).AsSpan().Trim().Trim('"').TrimEnd(")] ");
        var key = KeyOf(text);
        if (Find(key) is { } column)
        {
            return new Heading(key, column, null);
        }

        var bracket = text.IndexOfAny('(', '[');
        var cut = bracket > 0 ? bracket : text.LastIndexOfAny(" _-/");
        if (cut > 0 && LengthText.UnitSeconds(text[(cut + 1)..].Trim()) is var unit && (bracket > 0 || unit is not null))
        {
            key = KeyOf(text[..cut]);
            return new Heading(key, Find(key), unit);
        }

        return new Heading(key, null, null);
    }

    /// <summary>The column whose name this is a slip or two away from, if it names none.</summary>
    public Column? Suggestion()
    {
        for (var column = Reading.Column.Job; Column is null && column <= Reading.Column.After; column++)
        {
            var name = NameOf(column);
            var slips = name.Length > ShortName ? 2 : 1;
            if (Math.Abs(Key.Length - name.Length) <= slips && Distance(Key, name) <= slips)
            {
                return column;
            }
        }

        return null;
    }

    static string KeyOf(ReadOnlySpan<char> text)
    {
        var key = new StringBuilder();
        foreach (var c in text)
        {
            if (char.IsLetterOrDigit(c))
            {
                key.Append(char.ToLowerInvariant(c));
            }
        }

        return key.ToString();
    }

    static Column? Find(string key) => key switch
    {
        "job" or "jobid" or "jobname" or "task" or "name" or "id" => Reading.Column.Job,
        "machine" or "machineid" or "machinename" => Reading.Column.Machine,
        "category" => Reading.Column.Category,
        "duration" or "processingtime" => Reading.Column.Duration,
        "release" or "releasedate" or "releasetime" => Reading.Column.Release,
        "due" or "duedate" or "duetime" => Reading.Column.Due,
        "deadline" => Reading.Column.Deadline,
        "weight" => Reading.Column.Weight,
        "profit" => Reading.Column.Profit,
        "after" or "predecessor" or "predecessors" => Reading.Column.After,
        _ => null,
    };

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
