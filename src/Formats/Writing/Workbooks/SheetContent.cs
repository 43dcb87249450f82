namespace CpEngine.Formats.Writing;

/// <summary>A table to be written as a sheet.</summary>
/// <param name="Name">What to call it. The writer mends a name that spreadsheets refuse.</param>
/// <param name="Headings">Its first row.</param>
/// <param name="Rows">
/// Each cell is null, text, a <see cref="decimal"/>, a <see cref="DateTime"/>, a <see cref="TimeSpan"/> or a
/// <see cref="Share"/>.
/// </param>
internal sealed record SheetContent(string Name, string[] Headings, List<object?[]> Rows)
{
    /// <summary>The same, less the columns in which no row has anything.</summary>
    public SheetContent WithoutEmptyColumns()
    {
        var kept = Enumerable.Range(0, Headings.Length).Where(i => Rows.Exists(row => row[i] is not null)).ToArray();
        return Rows.Count == 0 || kept.Length == Headings.Length
            ? this
            : new(Name, Keep(Headings), Rows.ConvertAll(Keep));

        T[] Keep<T>(T[] cells) => Array.ConvertAll(kept, i => cells[i]);
    }
}

/// <summary>A fraction, shown as a percentage.</summary>
internal sealed record Share(decimal Value);
