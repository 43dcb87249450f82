namespace CpEngine.Formats.Reading;

/// <summary>Where the header of a table lies in a text, and what separates its cells.</summary>
/// <param name="Score">As <see cref="HeaderSearch.Score"/> gives it.</param>
/// <param name="Offset">Where it begins.</param>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Separator">A space if the columns are merely aligned.</param>
internal readonly record struct TextHeader(int Score, int Offset, int Line, char Separator)
{
    public const string Separators = ",;\t|│";

    const int MaxLength = 1 << 16;

    /// <summary>The most lines that headings with line breaks in them take together.</summary>
    const int MaxLines = 64;

    /// <summary>
    /// The separator is the one that splits some line into a header. Titles above that line need not be valid CSV.
    /// </summary>
    public static TextHeader Find(string text, Vocabulary words)
    {
        var (best, spaced) = (new TextHeader(0, 0, 0, ','), default(TextHeader));
        var (offset, looked) = (0, 0);
        for (var line = 1; offset < text.Length && looked < HeaderSearch.MaxRows
            && best.Score < HeaderSearch.Certain; line++)
        {
            var end = LineEnd(text, offset);
            var content = text.Substring(offset, Math.Min(end - offset, MaxLength));
            looked += string.IsNullOrWhiteSpace(content) ? 0 : 1;
            foreach (var record in Wrapped(text, offset, content) is { } whole ? [content, whole] : (string[])[content])
            {
                foreach (var separator in Separators)
                {
                    var isCut = record.Contains(separator)
                        || (!words.IsOfWork && !record.AsSpan().ContainsAny(Separators));
                    var score = isCut ? HeaderSearch.Score(Split(record, separator), words) : 0;
                    best = score > best.Score ? new TextHeader(score, offset, line, separator) : best;
                }
            }

            if (best.Score < HeaderSearch.Likely && spaced.Score == 0
                && SpacedRows.Headings(content, words) is { } headings)
            {
                spaced = new TextHeader(HeaderSearch.Score(headings, words), offset, line, ' ');
            }

            offset = end + 1;
        }

        return best.Score >= HeaderSearch.Likely || spaced.Score == 0 ? best : spaced;
    }

    /// <summary>
    /// Splits at each separator that is not within quotation marks, or at all of them if the marks do not pair up.
    /// </summary>
    public static string[] Split(string record, char separator)
    {
        if (record.AsSpan().Count('"') is var marks && (marks == 0 || marks % 2 == 1))
        {
            return record.Split(separator);
        }

        var (cells, start, isQuoted) = (new List<string>(), 0, false);
        for (var i = 0; i <= record.Length; i++)
        {
            if (i == record.Length || (record[i] == separator && !isQuoted))
            {
                cells.Add(record[start..i].Trim().Trim('"'));
                start = i + 1;
            }
            else
            {
                isQuoted ^= record[i] == '"';
            }
        }

        return [.. cells];
    }

    static int LineEnd(string text, int offset) =>
        text.IndexOf('\n', offset) is >= 0 and var found ? found : text.Length;

    /// <summary>A line that leaves a quoted cell open, with the lines up to the end of its record; else null.</summary>
    static string? Wrapped(string text, int offset, string line)
    {
        var (end, marks) = (offset + line.Length, line.AsSpan().Count('"'));
        for (var lines = 1; marks % 2 == 1 && end < text.Length && lines < MaxLines
            && end - offset < MaxLength; lines++)
        {
            var next = LineEnd(text, end + 1);
            marks += text.AsSpan(end, next - end).Count('"');
            end = next;
        }

        return marks % 2 == 0 && end > offset + line.Length && end - offset <= MaxLength ? text[offset..end] : null;
    }
}
