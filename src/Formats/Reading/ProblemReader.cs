using CpEngine.Formats.Reading;

namespace CpEngine.Formats;

/// <summary>
/// Reads the problem of any ready-made model from a benchmark file, a CSV or TSV table, a workbook or
/// a plant's JSON, gzipped or not.
/// </summary>
/// <example><code>
/// var file = ProblemReader.ReadFile("ft10.txt");
/// var shop = (JobShopProblem)file.Problem;
/// </code></example>
public static class ProblemReader
{
    /// <summary>Reads the file at <paramref name="path"/>.</summary>
    /// <exception cref="ProblemFormatException">The content is malformed, ambiguous or too large.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read, or is a folder.</exception>
    public static ProblemFile ReadFile(string path, ReadOptions? options = null)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return Read(stream, path, options);
    }

    /// <summary>
    /// Reads a plant from a folder with a file for each table, such as <c>operations.csv</c> and <c>shifts.csv</c>.
    /// </summary>
    /// <exception cref="ProblemFormatException">The content is malformed, ambiguous or too large.</exception>
    /// <exception cref="IOException">The folder or one of its files cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">The folder or one of its files may not be read.</exception>
    public static ProblemFile ReadFolder(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return PlantFolder.Read(path, Open(path, options));
    }

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <param name="stream">The content, such as an upload or standard input.</param>
    /// <param name="name">What messages call it. An extension such as <c>.fjs</c> helps to tell the model.</param>
    /// <param name="options">Settles what the content leaves open.</param>
    /// <exception cref="ProblemFormatException">The content is malformed, ambiguous or too large.</exception>
    public static ProblemFile Read(Stream stream, string name, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        var source = Open(name, options);
        var bytes = ByteLoader.Load(stream, source);
        return FileSignature.IsWorkbook(bytes) ? WorkbookReader.Read(bytes, source)
            : OtherFormats.OfBytes(bytes) is { } other ? throw source.Error(other)
            : ReadText(TextDecoder.Decode(bytes, source), source);
    }

    /// <summary>Reads a problem from text.</summary>
    /// <exception cref="ProblemFormatException">The text is malformed or ambiguous.</exception>
    public static ProblemFile Parse(string text, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return ReadText(text, Open("input", options));
    }

    static Source Open(string name, ReadOptions? options)
    {
        var source = new Source(name, options ?? new ReadOptions());
        return source.Options.Columns.Count == 0
            ? source
            : source.Part(PlantSheets.WithGiven(Vocabulary.Jobs, PlantSheets.Operations, source));
    }

    static ProblemFile ReadText(string text, Source source)
    {
        text = TextDecoder.Tidy(text);
        if (PlantJson.Is(text, source))
        {
            source.RefuseColumns();
            return PlantJson.Read(text, source);
        }

        try
        {
            if (BenchmarkFormats.TryRead(text, source) is { } problem)
            {
                source.RefuseColumns();
                return source.Finish(problem, TimeNotation.Numbers);
            }

            return PlantChoice.ReadUnlessPlant(DelimitedReader.Read(text, source), source, hasSheets: false)
                ?? PlantTables.Read([], new TextPage("", source.Name, text), source);
        }
        catch (ProblemFormatException) when (OtherFormats.OfText(text) is { } other)
        {
            throw source.Error(other);
        }
    }
}
