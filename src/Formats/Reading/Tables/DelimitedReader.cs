using Sylvan.Data.Csv;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a table from text with commas, semicolons, tabs or bars between its cells.</summary>
internal static class DelimitedReader
{
    const int MaxRowLength = 1 << 24;

    public static bool HasHeader(string text, Source source) =>
        TextHeader.Find(text, source.Words).Score >= HeaderSearch.Likely;

    public static Grid Read(string text, Source source)
    {
        var header = TextHeader.Find(text, source.Words);
        if (header.Score < HeaderSearch.Likely)
        {
            throw NoHeader(text, source);
        }

        var (body, separator) = (text[header.Offset..], header.Separator);
        source.RequireRoomForRows(CountLines(body) - 1);
        var rows = separator == ' ' ? SpacedRows.Read(body, header.Line, source)
            : body.Contains('"') ? ReadQuotedRows(body, separator, header.Line, source)
            : SplitRows(body, separator, header.Line, source);
        rows = separator == '|' ? Markdown.Tidy(rows, source) : rows;
        return rows.Count > 0
            ? new Grid(Titles(text[..header.Offset], separator), rows, separator)
            : throw source.Error($"{source.Words.MissingHeader}.", header.Line);
    }

    static List<Row> Titles(string text, char separator) =>
    [
        .. from line in text.Split('\n').Index()
           where !string.IsNullOrWhiteSpace(line.Item)
           let cells = separator == ' ' ? [line.Item] : TextHeader.Split(line.Item, separator)
           select new Row(line.Index + 1, Array.ConvertAll(cells, cell => Cell.Typed(cell))),
    ];

    static ProblemFormatException NoHeader(string text, Source source)
    {
        var first = new Scanner(text, source);
        first.HasMore();
        var side = text.Split('\n', HeaderSearch.MaxRows)
            .SkipLast(text.AsSpan().Count('\n') < HeaderSearch.MaxRows ? 0 : 1)
            .Select(line => line.AsSpan().IndexOfAny(TextHeader.Separators) is >= 0 and var end ? line[..end] : "");
        return first.Error(HeaderSearch.Describe(
            side,
            $"{source.Words.MissingHeader} between commas, semicolons or tabs, "
            + (source.Words.IsOfWork ? "or the numbers of a benchmark format, " : "")
            + $"but found {Source.Quote(first.Rest)}."));
    }

    /// <summary>The lines that have more than separators on them.</summary>
    static int CountLines(ReadOnlySpan<char> text)
    {
        var count = 0;
        while (!text.IsEmpty)
        {
            count += TakeUpTo('\n', ref text).ContainsAnyExcept(",; \t|") ? 1 : 0;
        }

        return count;
    }

    /// <summary>Without quotation marks a row is a line. Loading the CSV library would take longer than many a solve.</summary>
    static List<Row> SplitRows(ReadOnlySpan<char> text, char separator, int line, Source source)
    {
        var rows = new List<Row>();
        for (; !text.IsEmpty; line++)
        {
            var record = TakeUpTo('\n', ref text);
            var width = record.Count(separator) + 1;
            CheckWidth(width, line, source);
            var cells = new Cell[width];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = Cell.Typed(TakeUpTo(separator, ref record));
            }

            if (Array.Exists(cells, cell => !cell.IsEmpty))
            {
                rows.Add(new Row(line, cells));
            }
        }

        return rows;
    }

    static ReadOnlySpan<char> TakeUpTo(char mark, scoped ref ReadOnlySpan<char> text)
    {
        var end = text.IndexOf(mark);
        var taken = end < 0 ? text : text[..end];
        text = end < 0 ? [] : text[(end + 1)..];
        return taken;
    }

    static void CheckWidth(int width, int line, Source source)
    {
        if (width > HeaderSearch.MaxColumns)
        {
            throw source.Error($"A table may have {HeaderSearch.MaxColumns} columns at most.", line);
        }
    }

    static List<Row> ReadQuotedRows(string text, char separator, int line, Source source)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            Comment = '\u001A', // Not '#', with which a job's name may begin. There is no way to have none.
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = MaxRowLength,
        };
        var (rows, cells, offset) = (new List<Row>(), new List<Cell>(), 0);
        var quotes = new StrayQuotes(separator, duration: -1);
        try
        {
            using var csv = CsvDataReader.Create(new StringReader(text), options);
            while (csv.Read())
            {
                var record = csv.GetRawRecordSpan().Trim('\n');
                for (; offset < text.Length && text[offset] == '\n'; offset++)
                {
                    line++;
                }

                var innerLines = record.Count('\n');
                if ((innerLines > 0 || record is not ['#', ' ', ..]) && quotes.Fault(record) is { } fault)
                {
                    throw source.Error(fault, line);
                }

                CheckWidth(csv.RowFieldCount, line, source);
                if (ReadCells(csv, separator, cells))
                {
                    rows.Add(new Row(line, [.. cells]));
                    quotes = rows.Count > 1
                        ? quotes
                        : new StrayQuotes(
                            separator,
                            cells.FindIndex(cell => Heading.Parse(cell.Text, source.Words).Column == Column.Duration));
                }

                (offset, line) = (offset + record.Length, line + innerLines);
            }
        }
        catch (CsvFormatException)
        {
            throw source.Error($"A row from here on is longer than {MaxRowLength} characters. Is a quotation mark left open?", line);
        }

        return rows;
    }

    /// <summary>Fills <paramref name="cells"/> from the current record, and says whether any has text.</summary>
    static bool ReadCells(CsvDataReader csv, char separator, List<Cell> cells)
    {
        cells.Clear();
        var hasText = false;
        for (var i = 0; i < csv.RowFieldCount; i++)
        {
            var field = csv.GetFieldSpan(i);
            cells.Add(Cell.Typed(field is [' ', ..] && field.TrimStart() is ['"', ..] ? UnquoteLate(csv, separator, ref i) : field));
            hasText |= !cells[^1].IsEmpty;
        }

        return hasText;
    }

    /// <summary>In <c>a, "b, c"</c> the space hides the quotation mark from a CSV reader, though not from a person.</summary>
    static string UnquoteLate(CsvDataReader csv, char separator, ref int index)
    {
        var parts = new List<string> { csv.GetString(index).TrimStart()[1..] };
        while (!parts[^1].TrimEnd().EndsWith('"') && index + 1 < csv.RowFieldCount)
        {
            parts.Add(csv.GetString(++index));
        }

        var text = string.Join(separator, parts).TrimEnd();
        return text.EndsWith('"') ? text[..^1].Replace("\"\"", "\"") : text;
    }
}
