using System.Text.Json;

namespace CpEngine.Formats.Writing;

/// <summary>Shorthands for the shapes that recur in our JSON.</summary>
internal static class JsonWriting
{
    /// <summary>Output is handed to the stream in pieces of about this many bytes, instead of being held whole.</summary>
    const int FlushAt = 1 << 16;

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
            if (json.BytesPending >= FlushAt)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    public static void WriteOrNull(this Utf8JsonWriter json, ReadOnlySpan<byte> name, decimal? value)
    {
        if (value is not { } number)
        {
            json.WriteNull(name);
        }
        else if (number is { Scale: 0 } and >= long.MinValue and <= long.MaxValue)
        {
            // The same digits, several times as fast.
            json.WriteNumber(name, (long)number);
        }
        else
        {
            json.WriteNumber(name, number);
        }
    }

    public static void WriteIfKnown(this Utf8JsonWriter json, string name, decimal? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
    }

    public static void WriteIfKnown(this Utf8JsonWriter json, string name, string? value)
    {
        if (value is not null)
        {
            json.WriteString(name, value);
        }
    }
}
