using System.Text.Json;
using System.Text.Json.Serialization;

namespace CpEngine.Cluster.Storage;

/// <summary>The form of all durable state: <c>{"format": 1, "state": …}</c> in JSON.</summary>
/// <remarks>Later releases must read it, so rename nothing in a stored record. tests/Cluster holds samples.</remarks>
internal static class StateFormat
{
    const int Version = 1;

    static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    public static byte[] Write<T>(T state) =>
        JsonSerializer.SerializeToUtf8Bytes(new Envelope<T>(Version, state), Json);

    /// <exception cref="Refusal">The bytes are damaged, or of a later format.</exception>
    public static T Read<T>(byte[] bytes, string what)
    {
        try
        {
            return JsonSerializer.Deserialize<Heading>(bytes, Json)?.Format is var format and not Version
                ? throw new Refusal(
                    ClusterFailure.VersionMismatch,
                    $"Redis holds {what} in format {format}, but this version of CpEngine reads only {Version}.")
                : JsonSerializer.Deserialize<Envelope<T>>(bytes, Json)!.State
                    ?? throw new JsonException("It is empty.");
        }
        catch (JsonException error)
        {
            throw new Refusal(ClusterFailure.JobFailed, $"Redis holds {what}, but it is damaged: {error.Message}");
        }
    }

    sealed record Heading(int Format);

    sealed record Envelope<T>(int Format, T State);
}
