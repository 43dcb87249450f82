using System.Drawing;
using System.Text.RegularExpressions;
using CpEngine.Formats.Charts;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CpEngine.Formats.Writing;

/// <summary>Writes tables as an .xlsx workbook. This alone uses the library, so nothing else pays to load it.</summary>
internal sealed partial class WorkbookWriter
{
    /// <summary>What a spreadsheet holds: rows below a header, characters in a cell, and in a sheet's name.</summary>
    const int MostRows = 1_048_575, MostCharacters = 32_767, MostInName = 31;

    /// <summary>Columns are as wide as their first rows need, in characters, up to a limit.</summary>
    const int MeasuredRows = 200, WidestColumn = 90, DateWidth = 21;

    readonly Spreadsheet book;
    readonly HashSet<string> names = new(["History"], StringComparer.OrdinalIgnoreCase); // Excel keeps that for itself.
    readonly StyleId heading, text, plain, share, minute, second, minutes, seconds;

    WorkbookWriter(Spreadsheet book)
    {
        this.book = book;
        heading =
            book.AddStyle(new Style { Font = { Bold = true }, Fill = { Color = Color.FromArgb(0xDF, 0xE3, 0xE9) } });
        (text, plain, share) = (Format("@"), Format("General"), Format("0%"));
        (minute, second) = (Format("yyyy-mm-dd hh:mm"), Format("yyyy-mm-dd hh:mm:ss"));
        (minutes, seconds) = (Format("[h]:mm"), Format("[h]:mm:ss"));

        // All stands at the left, as its heading does.
        StyleId Format(string format) => book.AddStyle(
            new Style { Format = NumberFormat.Custom(format), Alignment = { Horizontal = HorizontalAlignment.Left } });
    }

    public static void Write(IEnumerable<SheetContent> sheets, Stream stream)
    {
        // The library has only asynchronous calls. On memory they all complete at once.
        using var buffer = new MemoryStream();
        WriteAsync(sheets, buffer).GetAwaiter().GetResult();
        buffer.WriteTo(stream);
    }

    static async Task WriteAsync(IEnumerable<SheetContent> sheets, Stream stream)
    {
        using var book = await Spreadsheet.CreateNewAsync(stream).ConfigureAwait(false);
        var writer = new WorkbookWriter(book);
        foreach (var sheet in sheets)
        {
            foreach (var rows in sheet.Rows.Chunk(MostRows).DefaultIfEmpty([]))
            {
                await writer.AddAsync(sheet, rows).ConfigureAwait(false);
            }
        }

        await book.FinishAsync().ConfigureAwait(false);
    }

    /// <summary>In a workbook's text, _x0041_ stands for A, unless its first mark is itself written so.</summary>
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Escape();

    static int WidthOf(object? value) => value switch
    {
        string words => PlainText.Width(words) + 2,
        DateTime => DateWidth,
        decimal number => ScheduleText.Number(number).Length + 2,
        _ => 10,
    };

    static string Cut(string words, int most) =>
        words.Length <= most ? words : words[..(char.IsHighSurrogate(words[most - 1]) ? most - 1 : most)];

    async Task AddAsync(SheetContent sheet, object?[][] rows)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (i, title) in sheet.Headings.Index())
        {
            var widest = rows.Take(MeasuredRows).Select(row => WidthOf(row[i])).Append(title.Length + 3).Max();
            options.Column(i + 1).Width = Math.Min(widest, WidestColumn);
        }

        await book.StartWorksheetAsync(FreeName(sheet.Name), options).ConfigureAwait(false);
        await book.AddRowAsync(Array.ConvertAll(sheet.Headings, title => new StyledCell(title, heading)))
            .ConfigureAwait(false);
        foreach (var row in rows)
        {
            await book.AddRowAsync(Array.ConvertAll(row, CellOf)).ConfigureAwait(false);
        }
    }

    StyledCell CellOf(object? value) => value switch
    {
        string words => new(Cut(Escape().Replace(PlainText.Cell(words), "_x005F_"), MostCharacters), text),
        decimal number => new(number, plain),
        Share part => new(part.Value, share),
        DateTime moment => new(moment, moment.Ticks % TimeSpan.TicksPerMinute == 0 ? minute : second),
        TimeSpan length => new(length.TotalDays, length.Ticks % TimeSpan.TicksPerMinute == 0 ? minutes : seconds),
        _ => new((string?)null, null),
    };

    string FreeName(string wanted)
    {
        var stem = string.Concat(PlainText.Clean(wanted).Select(c => "/\\*?[]:'".Contains(c) ? '_' : c)).Trim();
        for (var copy = 1; ; copy++)
        {
            var suffix = copy == 1 && stem.Length > 0 ? "" : $" ({copy})";
            if (Cut(stem, MostInName - suffix.Length) + suffix is var name && names.Add(name))
            {
                return name;
            }
        }
    }
}
