namespace CpEngine.Formats.Reading;

/// <summary>
/// Splits a cell that offers a choice of machines, though a machine's own name may hold such marks too.
/// </summary>
/// <param name="table">The operations.</param>
/// <param name="listed">
/// For a plant, the names in its table of machines. Its operations may need several machines at once, or none.
/// </param>
internal sealed class MachineChoices(Table table, HashSet<string>? listed = null)
{
    const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <summary>A longer cell is not searched for the names of other machines, which bounds the work.</summary>
    const int MaxSearched = 100;

    static readonly string[] Certain = ["|", " or ", " OR ", " Or "];
    static readonly string[] Joining = ["+", "&", " and ", " AND ", " und ", " et "];
    static readonly string[] Likely =
        ["/", "\\", ";", ",", "\n", " oder ", " ou ", " o ", " eller ", " lub ", " или ", "或", "、", "，", "／"];

    readonly HashSet<string> names =
    [
        .. listed ?? [],
        .. table.Rows.Select(row => table[row, Column.Machine].Text).Distinct()
            .SelectMany(text => Array.Exists(Certain, text.Contains) ? Parts(text, Certain) : [text]),
    ];

    readonly Dictionary<string, string[]> known = [];

    /// <summary>The machines that a row may run on.</summary>
    public string[] Of(Row row)
    {
        var cell = table[row, Column.Machine];
        if (listed is not null && cell.IsBlank && !listed.Contains(cell.Text)
            && (!cell.IsEmpty || !table[row, Column.Crew].IsBlank))
        {
            return [];
        }

        var text = table.Name(row, Column.Machine);
        return known.TryGetValue(text, out var choices) ? choices : known[text] = [.. Split(text, row).Distinct()];
    }

    /// <summary>The machines that one choice needs at once, as "Press + Crane" does if both are machines.</summary>
    public string[] Together(string choice) =>
        listed?.Contains(choice) != true && choice.Split(Joining, Tidy) is [_, _, ..] parts
        && (listed?.Count > 0 || Array.TrueForAll(parts, names.Contains))
            ? parts
            : [choice];

    /// <summary>The items of a list such as "[M1, M2]" or "either Saw 1 or 2", where the second is "Saw 2".</summary>
    static string[] Parts(string text, string[] marks)
    {
        var list = text is ['[' or '{' or '(', .. var inner, ']' or '}' or ')'] && !inner.AsSpan().ContainsAny("[{(")
            ? inner
            : text.StartsWith("either ", StringComparison.OrdinalIgnoreCase) ? text["either ".Length..]
            : text;
        var parts = Array.ConvertAll(list.Split(marks, Tidy), part => part is ['\'', .. var name, '\''] ? name : part);
        return parts is [var first, _, ..] && WithoutNumber(first) is var stem && stem != first
            && parts.Skip(1).All(part => WithoutNumber(part) == "")
                ? [first, .. parts.Skip(1).Select(number => stem + number)]
                : parts;
    }

    static string WithoutNumber(string name) => name.AsSpan().TrimEnd("0123456789").ToString();

    string[] Split(string text, Row row)
    {
        if (listed?.Contains(text) == true)
        {
            return [text];
        }

        if (Array.Exists(Certain, text.Contains))
        {
            // In "M1, M2 or M3" the commas part machines too.
            return Parts(text, text.Contains('|') ? Certain : [.. Certain, ","]) is [_, ..] choices
                ? choices
                : throw table.Expected(row, Column.Machine, "a name");
        }

        if (Together(text).Length > 1)
        {
            var error = table.Fault(
                row,
                Column.Machine,
                "needs several machines at once, as only a plant can. For a choice, put '|' between them.");
            error.NeedsPlant = true;
            return listed is null ? throw error : [text];
        }

        var (parts, words) = (Parts(text, Likely), text.Split(' ', Tidy));
        var found = parts.Length > 1 && AreMachines(parts, text) ? parts
            : words.Length > 1 && Array.TrueForAll(words, names.Contains) ? words
            : null;
        var quoted = Source.Quote(text);
        if (found is not null)
        {
            table.WarnOnce("choice", row, Column.Machine, $"{quoted} is read as a choice of {found.Length} machines.");
        }
        else if (parts.Length > 1 || Array.Exists(Joining, text.Contains) || CountNamesWithin(text) > 1
            || table[row, Column.Machine].IsBlank || text.ToUpperInvariant() is "*" or "ANY" or "ALL" or "EITHER")
        {
            table.Warn(
                row,
                Column.Machine,
                $"{quoted} is read as the name of one machine. For a choice, write as in 'Saw 1|Saw 2'.");
        }

        return found ?? [text];
    }

    /// <summary>
    /// Whether each part names a machine elsewhere, or all are one word with numbers, as in "Saw1/Saw2".
    /// </summary>
    /// <remarks>"Press 80/100" may well be one machine, unless another cell names either.</remarks>
    bool AreMachines(string[] parts, string text) => Array.TrueForAll(parts, names.Contains)
        || (StepNumber.Parse(parts[0]) is { Prefix: not "" } first
            && Array.TrueForAll(parts, part => StepNumber.Parse(part)?.Prefix == first.Prefix)
            && (Array.Exists(parts, names.Contains) || text.Contains(parts[^1], StringComparison.Ordinal)));

    /// <summary>How many other machines it names side by side, as "M1-M3" and "M1 (M2)" do.</summary>
    int CountNamesWithin(string text)
    {
        var (count, lookup) = (0, names.GetAlternateLookup<ReadOnlySpan<char>>());
        for (var start = 0; start < text.Length && text.Length <= MaxSearched; start++)
        {
            for (var end = start == 0 ? text.Length - 1 : text.Length; end > start && IsEdge(start); end--)
            {
                if (IsEdge(end) && lookup.Contains(text.AsSpan(start..end)))
                {
                    (count, start) = (count + 1, end);
                }
            }
        }

        return count;

        bool IsEdge(int at) =>
            at == 0 || at >= text.Length || !char.IsLetterOrDigit(text[at - 1]) || !char.IsLetterOrDigit(text[at]);
    }
}
