namespace CpEngine.Formats.Reading;

/// <summary>A column, its own name, and the other headings that it goes by.</summary>
/// <param name="Column">The column.</param>
/// <param name="Name">What the manual and messages call it.</param>
/// <param name="Others">Keys as <see cref="Heading.Key"/> has them, each with a space before and after it.</param>
internal sealed record Term(Column Column, string Name, string Others = "");

/// <summary>What the headings of one kind of table mean.</summary>
/// <param name="Name">The kind, such as "shifts".</param>
/// <param name="Required">The columns that it must have. The first says what a row is about.</param>
/// <param name="Terms">Its columns. A table of jobs has those of <see cref="ColumnNames"/> as well.</param>
internal sealed record Vocabulary(string Name, Column[] Required, Term[] Terms)
{
    public static Vocabulary Jobs { get; } = new("jobs", [Column.Job, Column.Duration], []);

    /// <summary>The headings that the user gave to columns, each by its key.</summary>
    public (string Key, string Heading, Column Column)[] Given { get; init; } = [];

    /// <summary>Whether its rows are jobs or their operations, each with a duration.</summary>
    public bool IsOfWork => Required is [Column.Job, _, ..];

    public string MissingHeader => $"Expected a header row with the column{(Required.Length > 1 ? "s" : "")} "
        + string.Join(" and ", Required.Select(column => $"'{NameOf(column)}'"));

    public string NameOf(Column column) =>
        Array.Find(Terms, term => term.Column == column)?.Name ?? ColumnNames.Of(column);

    public bool Knows(Column column) =>
        (IsOfWork && column <= Column.After) || Array.Exists(Terms, term => term.Column == column);

    public (Column Column, Sureness Sureness)? Find(string key)
    {
        foreach (var term in key.Length > 0 ? Terms : [])
        {
            if (term.Name.Replace(" ", "") == key)
            {
                return (term.Column, Sureness.Own);
            }

            if (term.Others.Contains($" {ColumnNames.WithoutNumber(key)} ", StringComparison.Ordinal)
                || term.Others.Contains($" {key} ", StringComparison.Ordinal))
            {
                return (term.Column, Sureness.Planners);
            }
        }

        return ColumnNames.Find(key) is { } found && Knows(found.Column) ? found : null;
    }

    public Column? FindGiven(string key)
    {
        foreach (var given in Given)
        {
            if (given.Key == key)
            {
                return given.Column;
            }
        }

        return null;
    }
}
