using Sylvan.Data.Csv;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a table from text with commas, semicolons, tabs or bars between its cells.</summary>
internal static class DelimitedReader
{
    const string Separators = ",;\t|";
    const int MaxHeaderLength = 1 << 16;
    const int MaxRowLength = 1 << 24;

    public static bool HasHeader(string text) => FindHeader(text).Score >= HeaderSearch.Likely;

    public static Table Read(string text, Source source)
    {
        var header = FindHeader(text);
        if (header.Score < HeaderSearch.Likely)
        {
            var first = new Scanner(text, source);
            first.HasMore();
            throw first.Error(
                $"{HeaderSearch.Missing} between commas, semicolons or tabs, or the numbers of a benchmark format, "
                + $"but found {Source.Quote(first.Rest)}.");
        }

        var body = text[header.Offset..];
        var rows = body.Contains('"')
            ? ReadQuotedRows(body, header.Separator, header.Line, source)
            : SplitRows(body, header.Separator, header.Line, source);
        return rows.Count > 0 ? new Table(rows, header.Separator, source) : throw source.Error($"{HeaderSearch.Missing}.", header.Line);
    }

    /// <summary>The separator is the one that splits some line into a header. Titles above that line need not be valid CSV.</summary>
    static (int Score, int Offset, int Line, char Separator) FindHeader(string text)
    {
        var best = (Score: 0, Offset: 0, Line: 0, Separator: ',');
        var (offset, looked) = (0, 0);
        for (var line = 1; offset < text.Length && looked < HeaderSearch.MaxRows && best.Score < HeaderSearch.Certain; line++)
        {
            var end = text.IndexOf('\n', offset) is >= 0 and var found ? found : text.Length;
            var content = text.AsSpan(offset, Math.Min(end - offset, MaxHeaderLength));
            looked += content.IsWhiteSpace() ? 0 : 1;
            foreach (var separator in Separators)
            {
                var score = content.Contains(separator) ? HeaderSearch.Score(content.ToString().Split(separator)) : 0;
                best = score > best.Score ? (score, offset, line, separator) : best;
            }

            offset = end + 1;
        }

        return best;
    }

    /// <summary>Without quotation marks a row is a line. Loading the CSV library would take longer than many a solve.</summary>
    static List<Row> SplitRows(ReadOnlySpan<char> text, char separator, int line, Source source)
    {
        var rows = new List<Row>();
        for (; !text.IsEmpty; line++)
        {
            var record = TakeUpTo('\n', ref text);
            var width = record.Count(separator) + 1;
            CheckSize(width, rows, line, source);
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

    static void CheckSize(int width, List<Row> rows, int line, Source source)
    {
        if (width > HeaderSearch.MaxColumns || rows.Count > Source.MaxTasks)
        {
            throw source.Error($"A table may have {Source.MaxTasks} rows and {HeaderSearch.MaxColumns} columns at most.", line);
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
                if (innerLines > 0 && record.Count('"') % 2 == 1)
                {
                    throw source.Error("A quotation mark opens a cell, and none closes it.", line);
                }

                CheckSize(csv.RowFieldCount, rows, line, source);
                if (ReadCells(csv, separator, cells))
                {
                    rows.Add(new Row(line, [.. cells]));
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
