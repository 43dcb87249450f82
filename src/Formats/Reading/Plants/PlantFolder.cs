using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a plant from a folder that has a text file for each of its tables.</summary>
internal static class PlantFolder
{
    public static ProblemFile Read(string path, Source source)
    {
        var files = Directory.GetFiles(path).Where(file => !Path.GetFileName(file).StartsWith('.'))
            .Order(StringComparer.Ordinal).ToLookup(file => TableName(file) is not null);
        if (!files[true].Any())
        {
            throw source.Error("This is a folder, not a file, and it has no CSV files with a plant's tables.");
        }

        if (source.Options.Model is { } model and not ProblemKind.Plant)
        {
            throw source.Error($"This is a folder, not a file, and the {ModelNames.Of(model)} model reads only files.");
        }

        foreach (var other in files[false].Concat(Directory.GetDirectories(path)))
        {
            source.Part(file: other).Warn("This is not read: a folder's tables are its .csv, .tsv and .txt files.");
        }

        var pages = files[true].Select(file => Load(file, source.Part(file: file))).ToList<IPage>();
        var operations = source.Options.Sheet is not { } wanted ? null
            : pages.Find(page => page.Name.Equals(TableName(wanted) ?? wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw source.Error($"There is no table {Source.Quote(wanted)} in the folder.");
        return PlantTables.Read(pages, operations, source);
    }

    /// <summary>A file's name without its extensions; null if those are not a table's.</summary>
    public static string? TableName(string path)
    {
        var name = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        return Path.GetExtension(name).ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT"
            ? Path.GetFileNameWithoutExtension(name)
            : null;
    }

    static TextPage Load(string file, Source source)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        var bytes = ByteLoader.Load(stream, source);
        return FileSignature.IsWorkbook(bytes) ? throw source.Error("This is a workbook. Save it as CSV.")
            : OtherFormats.OfBytes(bytes) is { } other ? throw source.Error(other)
            : new TextPage(TableName(file)!, file, TextDecoder.Tidy(TextDecoder.Decode(bytes, source)));
    }
}
