namespace CpEngine.Formats.Reading;

/// <summary>
/// Joins a header that takes two rows: "Due" above "date", units under the names, or a group above them.
/// </summary>
internal sealed class StackedHeader(Source source)
{
    /// <summary>Returns the whole header, and takes its lower part out of <paramref name="rows"/>.</summary>
    public Row Join(Row? above, Row header, List<Row> rows)
    {
        if (above is not null && Stack(above, header, isLowerMain: true) is var joined
            && Columns(joined).IsSupersetOf(Columns(header).Intersect(source.Words.Required)))
        {
            header = joined;
        }

        if (rows is not [var below, ..] || !Continues(header, below))
        {
            return header;
        }

        rows.RemoveAt(0);
        source.Warn("This row is read as units and further headings, not as a job.", below.Line);
        return Stack(header, below, isLowerMain: false);
    }

    Heading Parse(string text) => Heading.Parse(text, source.Words);

    HashSet<Column> Columns(Row row) =>
        [.. row.Cells.Select(cell => Parse(cell.Text).Column).OfType<Column>()];

    /// <summary>
    /// A row without digits belongs to the header if it has no job, gives a unit, or completes the headings.
    /// </summary>
    bool Continues(Row header, Row row)
    {
        if (Array.Exists(row.Cells, cell => cell.HasDigit || cell.IsFormulaError))
        {
            return false;
        }

        var headings = Array.ConvertAll(header.Cells, cell => Parse(cell.Text));
        var duration = row[Array.FindIndex(headings, heading => heading.Column == Column.Duration)].Text;
        var subject = source.Words.Required[0];
        return Enumerable.Range(0, headings.Length).All(i => headings[i].Column != subject || row[i].IsBlank)
            || duration is ['(' or '[', ..]
            || UnitLabel.Parse(duration) is { IsUnderstood: true }
            || row.Cells.Index().All(cell =>
                cell.Item.IsEmpty || Parse($"{header[cell.Index].Text} {cell.Item.Text}").Column is not null);
    }

    Row Stack(Row upper, Row lower, bool isLowerMain)
    {
        var main = isLowerMain ? lower : upper;
        var areUnits = isLowerMain && lower.Cells.Index().Any(cell =>
            Parse(cell.Item.Text).Column is { IsTime: true }
                && UnitLabel.Parse(upper[cell.Index].Text) is { IsUnderstood: true });
        var cells = new Cell[isLowerMain ? lower.Cells.Length : Math.Max(upper.Cells.Length, lower.Cells.Length)];
        for (var i = 0; i < cells.Length; i++)
        {
            var text = Stack(upper[i].Text, lower[i].IsBlank ? "" : lower[i].Text, isLowerMain, areUnits);
            cells[i] = text is null ? main[i] : new Cell(text);
        }

        return main with { Cells = cells };
    }

    /// <summary>
    /// The heading that two cells make together; null if the other cell adds nothing to the main one.
    /// </summary>
    /// <remarks>In a row of units above the header, a word that is not understood is a unit too.</remarks>
    string? Stack(string upper, string lower, bool isLowerMain, bool areUnits)
    {
        var (top, bottom, both) = (Parse(upper), Parse(lower), $"{upper} {lower}".Trim());
        if (upper.EndsWith(':') && isLowerMain)
        {
            return null;
        }

        if (!isLowerMain && top.Label is { Seconds: { } given } && UnitLabel.Parse(lower)?.Seconds == given)
        {
            return null;
        }

        if (Parse(both).Column is { } column
            && (bottom.Sureness > Sureness.Usual || bottom.Column == column || !isLowerMain))
        {
            return both;
        }

        if (bottom.Column is { } named && (isLowerMain || bottom.Sureness < Sureness.Loose))
        {
            var unit = top.Label ?? UnitLabel.Parse(upper[Math.Max(0, upper.AsSpan().IndexOfAny("([{"))..]);
            return named.IsTime && bottom.Label is null && unit is not null && (unit.IsUnderstood || areUnits)
                ? $"{lower} ({unit.Text})"
                : lower;
        }

        return !isLowerMain && top.Column is { IsTime: true } && UnitLabel.Parse(lower) is { } label
            && label != top.Label
            ? $"{upper} ({label.Text})"
            : null;
    }
}
