using System.Collections.Immutable;

namespace CpEngine.Formats.Reading;

/// <summary>Splits a cell of predecessors at spaces, commas and semicolons, though the names of jobs may hold those too.</summary>
internal sealed class PredecessorList(IEnumerable<string> jobNames)
{
    /// <summary>A name with more parts than this is recognised only when it is alone in its cell, which bounds the work.</summary>
    const int MaxPartsInName = 12;

    readonly HashSet<string> names = [.. jobNames];

    public ImmutableArray<string> Split(Cell cell)
    {
        if (names.Contains(cell.Text))
        {
            return [cell.Text];
        }

        if (cell.IsBlank)
        {
            return [];
        }

        var (text, words) = (cell.Text, FindWords(cell.Text));
        var found = ImmutableArray.CreateBuilder<string>();
        for (var first = 0; first < words.Count;)
        {
            // The longest run of words that is a name wins. A word that begins none is left for the problem to report.
            var last = Math.Min(first + MaxPartsInName, words.Count) - 1;
            while (last > first && !names.Contains(text[words[first].Start..words[last].End]))
            {
                last--;
            }

            found.Add(text[words[first].Start..words[last].End]);
            first = last + 1;
        }

        return found.ToImmutable();
    }

    static List<Range> FindWords(string text)
    {
        var words = new List<Range>();
        for (var (start, end) = (0, 0); end <= text.Length; end++)
        {
            if (end == text.Length || text[end] is ',' or ';' || char.IsWhiteSpace(text[end]))
            {
                if (end > start)
                {
                    words.Add(start..end);
                }

                start = end + 1;
            }
        }

        return words;
    }
}
