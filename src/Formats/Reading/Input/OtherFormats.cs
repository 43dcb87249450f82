using System.IO.Compression;
using System.Text.RegularExpressions;

namespace CpEngine.Formats.Reading;

/// <summary>Names the kinds of file that are known but not read, and says what to do with each.</summary>
internal static partial class OtherFormats
{
    const string SaveAs = "Save it as .xlsx or CSV.";
    const string CopyTable = "Copy its table into a spreadsheet, and save that as .xlsx or CSV.";

    /// <summary>How much of a text is looked at.</summary>
    const int SampleSize = 4096;

    public static string? OfBytes(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("%PDF-"u8) ? Describe("a PDF document", CopyTable)
        : bytes.StartsWith("{\\rtf"u8) ? Describe("an RTF document", CopyTable)
        : bytes is [9, 0 or 2 or 4, 4 or 6, 0, ..] ? Describe("a worksheet of Excel 4 or earlier", SaveAs)
        : bytes.StartsWith("SQLite format 3"u8) ? Describe("an SQLite database", "Export its table as CSV.")
        : bytes.StartsWith("PAR1"u8) && bytes.EndsWith("PAR1"u8) ? Describe("a Parquet file", "Export it as CSV.")
        : bytes is [0x89, (byte)'C', (byte)'P', (byte)'M', ..]
            ? "This is a saved model, not a problem. Give it to 'cpengine solve', under a name that ends in .cpm."
        : bytes is [0x89, 0x50, 0x4E, 0x47, ..] or [0xFF, 0xD8, 0xFF, ..]
            ? Describe("a picture", "Give the table itself.")
        : bytes is [0x37, 0x7A, 0xBC, 0xAF, ..] or [0x52, 0x61, 0x72, 0x21, 0x1A, ..]
            or [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..]
            or [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..]
            ? Describe("a 7z, RAR, xz, bzip2 or Zstandard archive", "Unpack it first.")
        : null;

    /// <summary>What a zip archive is, if it is no Excel workbook.</summary>
    public static string? OfArchive(ZipArchive zip)
    {
        if (zip.GetEntry("mimetype") is not null && Has("content.xml"))
        {
            return Describe("an OpenDocument file, such as an .ods spreadsheet", $"Open it in LibreOffice. {SaveAs}");
        }

        return Has("xl/") || Has("xl\\") ? null
            : Has("word/") ? Describe("a Word document", CopyTable)
            : Has("ppt/") ? Describe("a PowerPoint presentation", CopyTable)
            : Has("Index/") || Has("Index.zip") ? Describe("an Apple Numbers file", "Export it to Excel or CSV.")
            : Has("[Content_Types].xml") ? null
            : Describe("a zip archive", "Unpack it first.");

        bool Has(string start) =>
            zip.Entries.Any(entry => entry.FullName.StartsWith(start, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>What a text is that could not be read. Ask only then: a title may look like any of these.</summary>
    public static string? OfText(string text)
    {
        var start = text.AsSpan().TrimStart();
        var sample = start[..Math.Min(start.Length, SampleSize)].ToString();
        return sample switch
        {
            ['<', ..] when Has("<office:document") => Describe("a flat OpenDocument file", SaveAs),
            ['<', ..] when Has("office:spreadsheet") && !Has("<html") =>
                Describe("an Excel 2003 XML spreadsheet", SaveAs),
            ['I', 'D', ';', 'P', ..] => Describe("a SYLK spreadsheet", SaveAs),
            _ when sample.StartsWith("TABLE\n0,1", StringComparison.Ordinal) => Describe("a DIF spreadsheet", SaveAs),
            ['<', ..] when Has("<html") || Has("<table") =>
                Describe("a web page, whatever its name", $"Open it in Excel. {SaveAs}"),
            ['<', '?', 'x', 'm', 'l', ..] => Describe("XML", "Export its table as CSV."),
            ['{', ..] when Has("cpengine-schedule") =>
                "This is a saved schedule, not a problem. Give the problem's file.",
            _ when Json().IsMatch(sample) => Describe("JSON that is no plant", "Export its table as CSV."),
            _ when FlatZinc().IsMatch(sample) =>
                Describe("FlatZinc or MiniZinc", "Use 'cpengine flatzinc', or MiniZinc."),
            _ when MiniZincData().IsMatch(sample) => Describe("MiniZinc data", "Give it to MiniZinc, with its model."),
            _ when Has("Begin Generator Parameters") => Layout("Cicirello's layout, of weighted tardiness with setups"),
            _ when CommonDueDate().IsMatch(sample) =>
                Layout("OR-Library's layout of common due date problems (sch10.txt)"),
            _ => null,
        };

        bool Has(string part) => sample.Contains(part, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The message for a published layout whose problem no model offers.</summary>
    public static string Layout(string what) => $"This is {what}, which is not read: no model has its rules.";

    static string Describe(string what, string advice) => $"This is {what}, which is not read. {advice}";

    [GeneratedRegex("""^(\[\s*)?(\{\s*"|\[\s*["0-9])""")]
    private static partial Regex Json();

    [GeneratedRegex(@"^(var .*:|constraint .*;|predicate \w+\(|array ?\[.*\] of |include "")", RegexOptions.Multiline)]
    private static partial Regex FlatZinc();

    [GeneratedRegex(@"^\w+ ?= ?([0-9]+;|\[|array[0-9]d)", RegexOptions.Multiline)]
    private static partial Regex MiniZincData();

    [GeneratedRegex(@"^[0-9]+[ \t]*\n\s*[0-9]+[ \t]*\n(\s*[0-9]+[ \t]+[0-9]+[ \t]+[0-9]+[ \t]*\n){2}")]
    private static partial Regex CommonDueDate();
}
