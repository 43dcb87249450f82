using System.Collections.Immutable;
using System.Text.Json;

namespace CpEngine.Formats.Saved;

/// <summary>A value in a JSON file, or its absence, that knows its own place and names it when it is not what was expected.</summary>
internal sealed class JsonField(JsonElement element, string file, string path)
{
    /// <summary>No time or value that the engine can hold is larger, and sums of these cannot overflow.</summary>
    const decimal Largest = 1e19m;

    public string Path => path;

    public bool IsMissing => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsText => element.ValueKind == JsonValueKind.String;

    public bool IsList => element.ValueKind == JsonValueKind.Array;

    public JsonField this[string name] => element.ValueKind == JsonValueKind.Object
        ? new JsonField(element.TryGetProperty(name, out var child) ? child : default, file, path.Length == 0 ? name : $"{path}.{name}")
        : throw Expected("an object");

    /// <summary>Text; a number counts too, since other programs number their machines and jobs.</summary>
    public string Text() => element.ValueKind is JsonValueKind.String or JsonValueKind.Number ? element.ToString() : throw Expected("text");

    public string? OptionalText() => IsMissing ? null : Text();

    public decimal Number() =>
        element.ValueKind != JsonValueKind.Number ? throw Expected("a number")
        : element.TryGetDecimal(out var number) && Math.Abs(number) <= Largest ? number
        : throw Expected("a number of at most 19 digits");

    public decimal? OptionalNumber() => IsMissing ? null : Number();

    public long Integer() =>
        element.ValueKind == JsonValueKind.Number && element.TryGetInt64(out var number) ? number : throw Expected("a whole number");

    public TimeSpan Seconds() => (OptionalNumber() ?? 0) is >= 0 and < int.MaxValue and var seconds
        ? TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond))
        : throw Expected("a number of seconds");

    public DateTimeOffset Date() =>
        element.ValueKind == JsonValueKind.String && element.TryGetDateTimeOffset(out var date) ? date : throw Expected("an ISO 8601 date");

    public bool Flag() => element.ValueKind == JsonValueKind.True
        || (IsMissing || element.ValueKind == JsonValueKind.False ? false : throw Expected("true or false"));

    /// <summary>Reads each item of a list. A missing list is empty.</summary>
    public ImmutableArray<T> List<T>(Func<JsonField, T> read) =>
        IsMissing ? []
        : element.ValueKind != JsonValueKind.Array ? throw Expected("a list")
        : [.. element.EnumerateArray().Select((item, index) => read(new JsonField(item, file, $"{path}[{index}]")))];

    /// <summary>The names of an object's fields.</summary>
    public IEnumerable<string> Names() => element.ValueKind == JsonValueKind.Object
        ? element.EnumerateObject().Select(field => field.Name)
        : throw Expected("an object");

    /// <summary>Reads each field of an object, with its name. A missing object is empty.</summary>
    public ImmutableArray<T> Entries<T>(Func<string, JsonField, T> read) =>
        IsMissing ? []
        : element.ValueKind != JsonValueKind.Object ? throw Expected("an object")
        : [.. element.EnumerateObject()
            .Select(field => read(field.Name, new JsonField(field.Value, file, $"{path}.{field.Name}")))];

    public ProblemFormatException Expected(string what) => Error($"{(path.Length == 0 ? "The content" : $"'{path}'")} should be {what}.");

    public ProblemFormatException Error(string reason) => new($"{file}: {reason}", reason, line: null);
}
