using System.IO.Compression;
using System.Text.RegularExpressions;

namespace CpEngine.Formats.Reading;

/// <summary>Prepares the zip archive of an .xlsx file for ExcelDataReader.</summary>
internal static partial class WorkbookPackage
{
    /// <summary>
    /// Checks the unpacked size, and turns failed and uncalculated formulas into text. The library would report them as empty cells,
    /// and a broken deadline would pass for no deadline.
    /// </summary>
    public static MemoryStream Open(ArraySegment<byte> bytes, Source source)
    {
        var package = new MemoryStream();
        package.Write(bytes);
        using (var zip = new ZipArchive(package, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (zip.Entries.Sum(entry => entry.Length) > source.Options.MaxBytes)
            {
                throw source.TooLarge();
            }

            if (!zip.Entries.Any(entry => IsSheet(entry) && ReadText(entry) is var xml && !ReferenceEquals(xml, Reveal(xml))))
            {
                return Rewind(package);
            }
        }

        using (var zip = new ZipArchive(package, ZipArchiveMode.Update, leaveOpen: true))
        {
            foreach (var entry in zip.Entries.Where(IsSheet).ToList())
            {
                var (name, xml) = (entry.FullName, Reveal(ReadText(entry)));
                entry.Delete();
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }
        }

        return Rewind(package);
    }

    static bool IsSheet(ZipArchiveEntry entry) =>
        entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)
        && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    static string ReadText(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }

    static string Reveal(string xml) =>
        Uncalculated().Replace(xml.Replace(" t=\"e\"", " t=\"str\""), "<c ${place} t=\"str\"><v>#UNCALCULATED</v></c>");

    static MemoryStream Rewind(MemoryStream stream)
    {
        stream.Position = 0;
        return stream;
    }

    [GeneratedRegex(
        """<c (?<place>r="[A-Z0-9]+")( s="[0-9]+")?( t="n")?><f[^<]*(</f>)?(<v ?/>|<v></v>)?</c>""", RegexOptions.ExplicitCapture)]
    private static partial Regex Uncalculated();
}
