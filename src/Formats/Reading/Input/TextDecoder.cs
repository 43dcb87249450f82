using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace CpEngine.Formats.Reading;

/// <summary>Turns bytes into text, whatever saved them.</summary>
internal static class TextDecoder
{
    const int WesternCodePage = 1252;

    /// <summary>How many bytes are looked at to tell UTF-16 without a mark, and binary files.</summary>
    const int SampleSize = 512;

    public static string Decode(ReadOnlySpan<byte> bytes, Source source)
    {
        if ((MarkedEncoding(bytes) ?? source.Options.Encoding ?? UnmarkedUtf16(bytes)) is { } encoding)
        {
            return encoding.GetString(bytes);
        }

        if (bytes[..Math.Min(bytes.Length, SampleSize)].ContainsAnyInRange((byte)1, (byte)8))
        {
            throw source.Error("This is not a text file or an Excel workbook.");
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeLegacy(bytes, source);
    }

    /// <summary>Drops a byte-order mark and DOS's end-of-file mark, and makes every line end in a line feed.</summary>
    public static string Tidy(string text)
    {
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\r') ? text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n') : text;
    }

    static Encoding? MarkedEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] when Utf8.IsValid(bytes) => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Digits and separators are ASCII, so in UTF-16 every other byte is mostly zero.</summary>
    static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var pairs = Math.Min(bytes.Length, SampleSize) / 2;
        var (little, big) = (0, 0);
        for (var i = 0; i < pairs; i++)
        {
            little += bytes[2 * i] != 0 && bytes[(2 * i) + 1] == 0 ? 1 : 0;
            big += bytes[2 * i] == 0 && bytes[(2 * i) + 1] != 0 ? 1 : 0;
        }

        return little > pairs / 2 ? Encoding.Unicode : big > pairs / 2 ? Encoding.BigEndianUnicode : null;
    }

    /// <summary>Numbers read the same in every code page, so a wrong guess can only garble names; it comes with a warning.</summary>
    static string DecodeLegacy(ReadOnlySpan<byte> bytes, Source source)
    {
        var western = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
        var letters = western.GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);
        var mixed = new char[bytes.Length];
        var (read, written, strays, firstStray) = (0, 0, 0, 0);
        while (true)
        {
            var status = Utf8.ToUtf16(bytes[read..], mixed.AsSpan(written), out var used, out var made, replaceInvalidSequences: false);
            (read, written) = (read + used, written + made);
            if (status == OperationStatus.Done)
            {
                break;
            }

            firstStray = strays++ == 0 ? read : firstStray;
            mixed[written++] = letters[bytes[read++]];
        }

        source.Warn(
            "The text is not valid UTF-8, so it was read as Windows-1252. If names look wrong, give the code page with --encoding.",
            bytes[..firstStray].Count((byte)'\n') + 1);
        var isMostlyUtf8 = bytes.Length - written >= strays || bytes is [0xEF, 0xBB, 0xBF, ..];
        return isMostlyUtf8 ? new string(mixed, 0, written) : western.GetString(bytes);
    }
}
