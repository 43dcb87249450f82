namespace CpEngine.Formats.Reading;

/// <summary>The columns that give, row by row, the unit of the times in other columns.</summary>
internal sealed class UnitColumns
{
    /// <summary>For each column of times, the position of its units.</summary>
    readonly Dictionary<Column, int> positions = [];

    public UnitColumns(Table table)
    {
        var found = table.Headings.Select((heading, position) => (Stem: StemOf(heading.Key), Position: position))
            .Where(entry => entry.Stem is not null).ToList();
        foreach (var (stem, position) in found)
        {
            var before = Array.FindAll(
                ColumnKinds.Times, column => table.Has(column) && table.PositionOf(column) == position - 1);
            var columns = stem is not ("" or "time")
                ? Array.FindAll(ColumnKinds.Times, time => time == table.Source.Words.Find(stem!)?.Column)
                : stem == "" && !HoldsUnitsOfTime(table, position, followsTime: before.Length > 0) ? []
                : before is [var only] && (only == Column.Duration || found.Count > 1) ? before
                : Array.FindAll(
                    ColumnKinds.Times, column => table.Has(column) && table.HeadingOf(column).Label is null);
            foreach (var column in columns.Where(table.Has))
            {
                positions.TryAdd(column, position);
            }
        }
    }

    public bool Includes(int position) => positions.ContainsValue(position);

    public Cell Of(Row row, Column column) =>
        positions.Count > 0 && positions.TryGetValue(column, out var position) ? row[position] : Cell.Empty;

    /// <summary>
    /// What a heading says before its word for a unit, as in "Due unit"; null if it has no such word.
    /// </summary>
    static string? StemOf(string key) => key switch
    {
        [.. var stem, 'u', 'n', 'i', 't'] => stem,
        [.. var stem, 'u', 'n', 'i', 't', 's'] => stem,
        [.. var stem, 'u', 'o', 'm'] => stem,
        _ => null,
    };

    /// <summary>
    /// A bare "Unit" may be that of a quantity, and its "m" metres, unless it stands right after a time.
    /// </summary>
    static bool HoldsUnitsOfTime(Table table, int position, bool followsTime)
    {
        var cells = table.Rows.Select(row => row[position]).Where(cell => !cell.IsBlank).Distinct().ToList();
        return followsTime
            ? cells.Exists(cell => cell.IsFormulaError || IsTime(cell))
            : cells.TrueForAll(IsTime) && cells.Exists(cell => cell.Text is not ("m" or "M"));

        static bool IsTime(Cell cell) => LengthText.UnitSeconds(cell.Text) is not null;
    }
}
