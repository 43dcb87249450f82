using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a table from a sheet of an Excel workbook.</summary>
internal static class WorkbookReader
{
    /// <summary>The library visits every cell up to the last one in use, so one stray cell in a far corner could take hours.</summary>
    const long MaxCells = 50_000_000;

    public static Table Read(ArraySegment<byte> bytes, Source source)
    {
        var sheets = FileSignature.IsZip(bytes)
            ? ReadSheets(bytes, source)
            : throw source.Error("This is an old .xls file, or has a password. Save a copy as .xlsx or CSV, without a password.");
        var tables = sheets.Where(sheet => sheet.Header.Score >= HeaderSearch.Certain).ToList();
        if (tables.Count > 1)
        {
            throw source.Error($"Several sheets hold a table: {List(tables.Select(sheet => sheet.Name))}. Choose one with --sheet.");
        }

        var chosen = sheets.MaxBy(sheet => sheet.Header.Score) ?? throw source.Error("The workbook has no visible sheet.");
        source.Sheet = chosen.Name;
        return chosen.Header.Score >= HeaderSearch.Likely
            ? new Table(chosen.Rows[chosen.Header.Index..], separator: null, source)
            : throw source.Error($"{HeaderSearch.Missing}, but found none.");
    }

    static List<Sheet> ReadSheets(ArraySegment<byte> bytes, Source source)
    {
        // The library looks Windows-1252 up whatever the workbook holds, and offers no way to hand it in.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(WorkbookPackage.Open(bytes, source));
            return ReadWantedSheets(reader, source);
        }
        catch (Exception error) when (error is not ProblemFormatException)
        {
            // Damage surfaces from the zip, XML and Excel layers as almost any type of exception.
            throw source.Error("The file is damaged, or is not an Excel workbook. Save it again as .xlsx or CSV.");
        }
    }

    static List<Sheet> ReadWantedSheets(IExcelDataReader reader, Source source)
    {
        var (sheets, names, wanted) = (new List<Sheet>(), new List<string>(), source.Options.Sheet?.Trim());
        do
        {
            names.Add(reader.Name);
            var isVisible = reader.VisibleState is null or "visible";
            if (wanted?.Equals(reader.Name.Trim(), StringComparison.OrdinalIgnoreCase) ?? isVisible)
            {
                sheets.Add(ReadSheet(reader, source));
            }
        }
        while (reader.NextResult());

        if (wanted is null || sheets.Count > 0)
        {
            return sheets;
        }

        if (!int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) || number < 1 || number > names.Count)
        {
            throw source.Error($"There is no sheet {Source.Quote(wanted)}. The sheets are {List(names)}.");
        }

        for (reader.Reset(); number > 1; number--)
        {
            reader.NextResult();
        }

        return [ReadSheet(reader, source)];
    }

    static Sheet ReadSheet(IExcelDataReader reader, Source source)
    {
        if ((long)reader.RowCount * Math.Max(reader.FieldCount, 1) > MaxCells)
        {
            throw source.Error($"Sheet {Source.Quote(reader.Name)} spans more than the limit of {MaxCells} cells.");
        }

        var merges = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        var mergedDownTo = new int[reader.FieldCount];
        var (rows, cells) = (new List<Row>(), new Cell[reader.FieldCount]);
        for (var index = 0; reader.Read(); index++)
        {
            var width = 0;
            for (var i = 0; i < cells.Length; i++)
            {
                // A cell that is merged down a column holds for each of its rows.
                if (index == 0 || index > mergedDownTo[i])
                {
                    cells[i] = ToCell(reader.GetValue(i));
                    width = cells[i].IsEmpty ? width : i + 1;
                }
            }

            foreach (var range in merges[index].Where(range => range.FromColumn < cells.Length))
            {
                mergedDownTo[range.FromColumn] = range.ToRow;
            }

            if (width > 0)
            {
                rows.Add(new Row(index + 1, cells[..(Array.FindLastIndex(cells, cell => !cell.IsEmpty) + 1)]));
            }
        }

        return new Sheet(reader.Name, rows, HeaderSearch.Find(rows));
    }

    /// <summary>Numbers keep the 15 digits that Excel shows, which drops the binary noise of 0.1 + 0.2.</summary>
    static Cell ToCell(object? value) => value switch
    {
        null => Cell.Empty,
        double number => new Cell(number.ToString("G15", CultureInfo.InvariantCulture), IsStoredNumber: true),
        TimeSpan length => Clock(length),
        DateTime moment when DayZero(moment) is { } zero => Clock(moment - zero),
        DateTime moment => new Cell(moment.ToString(PatternFor(moment), CultureInfo.InvariantCulture)),
        _ => Cell.Typed(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };

    /// <summary>A cell formatted as h:mm arrives as a moment just after the first day of the workbook's calendar.</summary>
    static DateTime? DayZero(DateTime moment) => moment switch
    {
        { Year: 1899, Month: 12, Day: 30 } => moment.Date,
        { Year: 1899 } or { Year: 1900, Month: <= 2 } => new DateTime(1899, 12, 31),
        { Year: 1904, Month: <= 2 } => new DateTime(1904, 1, 1),
        _ => null,
    };

    static string PatternFor(DateTime moment) =>
        moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : moment.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss";

    static Cell Clock(TimeSpan length) =>
        new(new TimeNotation { Form = TimeForm.Duration, Unit = TimeSpan.FromSeconds(1) }
            .FormatLength(Math.Round((decimal)length.Ticks / TimeSpan.TicksPerSecond, 3)));

    static string List(IEnumerable<string> names) => string.Join(", ", names.Select(name => Source.Quote(name)));

    sealed record Sheet(string Name, List<Row> Rows, (int Index, int Score) Header);
}
