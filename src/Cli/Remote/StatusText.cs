using System.Text.Json;
using System.Text.Json.Nodes;
using CpEngine.Cluster;
using CpEngine.Formats.Charts;

namespace CpEngine.Cli;

/// <summary>A job's status on one line, for people or as JSON.</summary>
internal static class StatusText
{
    /// <summary>Whether more than the clock has moved.</summary>
    public static bool Differ(JobStatus before, JobStatus after) =>
        (before.State, before.Status, before.Workers) != (after.State, after.Status, after.Workers)
        || !before.Objectives.SequenceEqual(after.Objectives) || !before.Nodes.SequenceEqual(after.Nodes);

    public static void Write(Terminal terminal, JobStatus status, bool asJson)
    {
        using var output = terminal.OpenText();
        output.WriteLine(asJson ? Json(status).ToJsonString() : PlainText.Clean(status.ToString()));
    }

    static JsonObject Json(JobStatus status) => new()
    {
        ["id"] = status.Id,
        ["owner"] = status.Owner,
        ["state"] = Word(status.State),
        ["status"] = Word(status.Status),
        ["stopReason"] = status.StopReason is { } reason ? Word(reason) : null,
        ["seconds"] = Math.Round(status.Elapsed.TotalSeconds, 3),
        ["objectives"] = new JsonArray([.. status.Objectives.Select(
            aim => new JsonObject { ["name"] = aim.Name, ["value"] = aim.Value, ["bound"] = aim.Bound })]),
        ["workers"] = status.Workers,
        ["nodes"] = new JsonArray([.. status.Nodes.Select(node => JsonValue.Create(node))]),
        ["error"] = status.Error,
    };

    static string Word(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
