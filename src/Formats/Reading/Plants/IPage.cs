namespace CpEngine.Formats.Reading;

/// <summary>One of the tables of a plant, before it is known which: a workbook's sheet, or a folder's file.</summary>
internal interface IPage
{
    /// <summary>The sheet's name, or the file's without its extensions.</summary>
    string Name { get; }

    bool IsEmpty { get; }

    /// <summary>
    /// How much the best of its first rows looks like a header, as <see cref="HeaderSearch.Score"/> has it.
    /// </summary>
    int ScoreFor(Vocabulary words);

    /// <summary>The source whose messages name this page.</summary>
    Source Within(Source whole);

    /// <param name="source">From <see cref="Within"/>, with the vocabulary whose header is wanted.</param>
    Grid ToGrid(Source source);
}

/// <summary>A text file as a page.</summary>
internal sealed class TextPage(string name, string path, string text) : IPage
{
    public string Name => name;

    public bool IsEmpty => string.IsNullOrWhiteSpace(text);

    public int ScoreFor(Vocabulary words) => TextHeader.Find(text, words).Score;

    public Source Within(Source whole) => whole.Part(file: path);

    public Grid ToGrid(Source source) => DelimitedReader.Read(text, source);
}
