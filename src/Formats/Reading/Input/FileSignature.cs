namespace CpEngine.Formats.Reading;

/// <summary>Tells kinds of file by their first bytes, since names lie and standard input has none.</summary>
internal static class FileSignature
{
    public static bool IsGzip(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>An .xlsx file is a zip archive. An .xls file, or a workbook with a password, is a compound document.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) => IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];
}
