using System.Globalization;
using System.IO.Compression;
using System.Text;
using CpEngine.Models;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a table from a sheet of an Excel workbook: .xlsx, .xlsm, .xlsb or .xls.</summary>
internal static class WorkbookReader
{
    public static ProblemFile Read(ArraySegment<byte> bytes, Source source)
    {
        var hidden = new List<string>();
        var (sheets, model) = (ReadSheets(bytes, source, hidden), source.Options.Model);
        var chosen = sheets.MaxBy(sheet => sheet.Score) ?? throw source.Error("The workbook has no visible sheet.");
        var least = chosen.Score >= HeaderSearch.Certain ? HeaderSearch.Certain : HeaderSearch.Probable;
        var tables = sheets.FindAll(sheet => sheet.Score >= least);
        var further = sheets.FindAll(
            sheet => sheets.Count > 1 && (sheet != chosen || tables.Count > 1) && PlantBook.IsFurtherSheet(sheet));
        if (model == ProblemKind.Plant || (model is null
            && (further.Exists(sheet => sheet.DeclaresPlant)
                || (tables.Count > 1 && tables.Except(further).Count() <= 1))))
        {
            return ReadPlant();
        }

        if (tables.Count > 1)
        {
            throw source.Error(
                $"Several sheets hold a table: {List(tables.Select(sheet => sheet.Name))}. Choose one with --sheet.");
        }

        var warnings = source.Warnings.Count;
        foreach (var other in sheets.Where(
            sheet => sheet != chosen && (sheet.Score >= HeaderSearch.Likely || further.Contains(sheet))))
        {
            var advice = further.Contains(other) ? " To use it, add --model plant." : "";
            source.Warn($"Sheet {Source.Quote(other.Name)} is not read: only {Source.Quote(chosen.Name)} is.{advice}");
        }

        var within = chosen.Within(source);
        if (PlantChoice.ReadUnlessPlant(chosen.ToGrid(within), within, hasSheets: further.Count > 0) is { } file)
        {
            return file;
        }

        source.Warnings.RemoveRange(warnings, source.Warnings.Count - warnings);
        return ReadPlant();

        // The sheet that the user names holds the operations. The others are read all the same.
        ProblemFile ReadPlant()
        {
            var named = source.Options.Sheet is null ? null : chosen;
            var others =
                named is null ? sheets : ReadSheets(bytes, source.Part(with: source.Options with { Sheet = null }), []);
            foreach (var name in hidden.Where(name => name != named?.Name && PlantSheets.Named(name) is not null))
            {
                source.Warn($"Sheet {Source.Quote(name)} is not read: it is hidden.");
            }

            return PlantTables.Read([.. others.Where(sheet => sheet.Name != named?.Name)], named, source);
        }
    }

    static List<Sheet> ReadSheets(ArraySegment<byte> bytes, Source source, List<string> hidden)
    {
        // The library looks Windows-1252 up whatever the workbook holds, and offers no way to hand it in.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var zip = FileSignature.IsZip(bytes) ? OpenZip(bytes, source) : null;
            var (xlsx, xls) = zip is null
                ? (null, new XlsFormulas(bytes))
                : (new XlsxPackage(zip), default(XlsFormulas));
            var configuration = new ExcelReaderConfiguration();
            configuration.FallbackEncoding = source.Options.Encoding ?? configuration.FallbackEncoding;
            using var reader = ExcelReaderFactory.CreateReader(xlsx?.Mend(Open(bytes)) ?? Open(bytes), configuration);
            return ReadWanted(
                reader,
                index => new Sheet(reader, xlsx?.NotesOn(reader.Name) ?? xls!.NotesOn(index), source),
                hidden,
                source);
        }
        catch (InvalidPasswordException)
        {
            throw source.Error("The workbook has a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not (ProblemFormatException or OutOfMemoryException))
        {
            // Damage surfaces from the zip, XML and Excel layers as almost any type of exception.
            throw source.Error("The file is damaged, or is not an Excel workbook. Save it again as .xlsx or CSV.");
        }
    }

    static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    static ZipArchive OpenZip(ArraySegment<byte> bytes, Source source)
    {
        var zip = new ZipArchive(Open(bytes));
        return OtherFormats.OfArchive(zip) is { } other ? throw source.Error(other)
            : zip.Entries.Sum(entry => entry.Length) > source.Options.MaxBytes ? throw source.TooLarge()
            : zip;
    }

    static List<Sheet> ReadWanted(
        IExcelDataReader reader, Func<int, Sheet> readCurrent, List<string> hidden, Source source)
    {
        var (sheets, names, wanted) = (new List<Sheet>(), new List<string>(), source.Options.Sheet?.Trim());
        for (var isThere = reader.ResultsCount > 0; isThere; isThere = reader.NextResult())
        {
            var isVisible = reader.VisibleState is null or "visible";
            if (wanted?.Equals(reader.Name.Trim(), StringComparison.OrdinalIgnoreCase) ?? isVisible)
            {
                sheets.Add(readCurrent(names.Count));
            }

            names.Add(reader.Name);
            hidden.AddRange(isVisible ? [] : [reader.Name]);
        }

        if (wanted is null || sheets.Count > 0)
        {
            return sheets;
        }

        if (!int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) || number < 1 || number > names.Count)
        {
            throw source.Error($"There is no sheet {Source.Quote(wanted)}. The sheets are {List(names)}.");
        }

        reader.Reset();
        for (var skipped = 1; skipped < number; skipped++)
        {
            reader.NextResult();
        }

        return [readCurrent(number - 1)];
    }

    static string List(IEnumerable<string> names) => string.Join(", ", names.Select(name => Source.Quote(name)));
}
