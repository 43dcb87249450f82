using System.Text;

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
    public static Cell Typed(ReadOnlySpan<char> raw)
    {
        var text = raw.Trim().Trim("\0\u200B\uFEFF").Trim().ToString();
        try
        {
            return new Cell(Ascii.IsValid(text) ? text : text.Normalize());
        }
        catch (ArgumentException)
        {
            // Text with invalid code points has no normal form, and can still be a name.
            return new Cell(text);
        }
    }
}

/// <summary>A row that is not empty, with its line in a text file or its number in a sheet.</summary>
internal sealed record Row(int Line, Cell[] Cells)
{
    public Cell this[int index] => index < Cells.Length ? Cells[index] : Cell.Empty;
}
