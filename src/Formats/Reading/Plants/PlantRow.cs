using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>One of a plant's tables, with the readers of its numbers and times.</summary>
internal sealed record PlantTable(Table Table, NumberCells Numbers, TimeColumns Times)
{
    public IEnumerable<PlantRow> Rows =>
        Enumerable.Range(0, Table.Rows.Count).Select(index => new PlantRow(this, index));
}

/// <summary>A row of one of a plant's tables. Whatever a blank cell or a missing column stands for is null.</summary>
internal sealed record PlantRow(PlantTable Home, int Index)
{
    const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public Table Table => Home.Table;

    public Row Row => Table.Rows[Index];

    public string Name(Column column) => Table.Name(Row, column);

    public string? Text(Column column) => Table[Row, column].IsBlank ? null : Name(column);

    public decimal? Time(Column column) => Home.Times[Table, Index, column];

    public decimal RequiredTime(Column column) => Home.Times.Required(Table, Index, column);

    public decimal? Length(Column column) => Time(column) is < 0 ? throw Fault(column, "is negative.") : Time(column);

    public decimal? Number(Column column) =>
        Table[Row, column].IsBlank ? null
        : Home.Numbers.Read(Row, column) is >= 0 and <= DecimalScale.MaxMagnitude and var number ? number
        : throw Table.Expected(Row, column, "a number from 0 to 10^15");

    public long? Count(Column column, long least, long most) =>
        Number(column) is not { } number ? null
        : number % 1 == 0 && number >= least && number <= most ? (long)number
        : throw Table.Expected(Row, column, $"a whole number from {least} to {most}");

    public bool? Flag(Column column) => Text(column)?.ToLowerInvariant() switch
    {
        null => null,
        "yes" or "y" or "true" or "1" or "x" or "✓" or "ja" or "wahr" or "oui" or "vrai" or "sí" or "si" => true,
        "no" or "n" or "false" or "0" or "nein" or "falsch" or "non" or "faux" => false,
        _ => throw Table.Expected(Row, column, "yes or no"),
    };

    /// <summary>
    /// The names in a cell. One that <paramref name="isName"/> knows may hold the marks that part them.
    /// </summary>
    public string[] List(Column column, Predicate<string> isName) =>
        Text(column) is not { } text ? [] : isName(text) ? [text] : text.Split([',', ';', '|', '+', '/', '\n'], Tidy);

    public ProblemFormatException Fault(Column column, string predicate) => Table.Fault(Row, column, predicate);

    public ProblemFormatException Error(Column column, string reason) => Table.Error(Row, column, reason);

    /// <summary>The error for a name that its table does not list.</summary>
    public ProblemFormatException Unknown(Column column, string name, string among, IEnumerable<string> names) =>
        Error(column, $"{Source.Quote(name)} is not among the {among}.{Suspicions.Suggest(name, names)}");

    public void Warn(Column column, string reason) => Table.Warn(Row, column, reason);

    public void WarnOnce(string topic, Column column, string reason) => Table.WarnOnce(topic, Row, column, reason);
}
