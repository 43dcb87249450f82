namespace CpEngine.Formats.Reading;

/// <summary>A cell's text, trimmed.</summary>
/// <param name="Text">The text.</param>
/// <param name="IsStoredNumber">Whether a workbook held it as a number, so that its point is certainly a decimal point.</param>
internal readonly record struct Cell(string Text, bool IsStoredNumber = false)
{
    public static Cell Empty => new("");

    public bool IsEmpty => Text.Length == 0;

    /// <summary>Whether it is empty, or holds what people type for "no value".</summary>
    public bool IsBlank => Text.Length == 0 || (!char.IsAsciiDigit(Text[0]) && Text.ToUpperInvariant() is
        "-" or "–" or "—" or "N/A" or "NA" or "NONE" or "NULL");

    public bool IsFormulaError => Text is ['#', .., '!' or '?'] or "#N/A" or "#UNCALCULATED";

    /// <summary>Trims typed text and composes its accents, so that names that look the same are the same.</summary>
    public static Cell Typed(ReadOnlySpan<char> raw) => new(Accents.Compose(raw.Trim().Trim("\0\u200B\uFEFF").Trim()));
}

/// <summary>A row that is not empty, with its line in a text file or its number in a sheet.</summary>
internal sealed record Row(int Line, Cell[] Cells)
{
    public Cell this[int index] => index < Cells.Length ? Cells[index] : Cell.Empty;
}
