namespace CpEngine.Formats.Reading;

/// <summary>The cells of a text or a sheet, cut at the header, before the headings have a meaning.</summary>
/// <param name="Titles">The rows above the header.</param>
/// <param name="Rows">The header, and the rows below it.</param>
/// <param name="Separator">What stands between cells; null in a workbook.</param>
/// <param name="Merges">The merged cells of a sheet.</param>
internal sealed record Grid(List<Row> Titles, List<Row> Rows, char? Separator, MergedCells? Merges = null);
