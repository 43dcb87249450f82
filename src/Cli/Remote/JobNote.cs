using System.Text.Json;
using CpEngine.Cluster.Travel;
using CpEngine.Formats;

namespace CpEngine.Cli;

/// <summary>
/// What the tool leaves with a job, so that its result can be shown later as it would have been at once.
/// </summary>
/// <remarks>It is stored, so rename nothing.</remarks>
internal sealed record JobNote(string Title, TimeNotation Times, bool ShowsSecondsAtNeed)
{
    public static string Write(WriteOptions look) =>
        JsonSerializer.Serialize(
            new JobNote(look.Title, look.Times, look.Times.ShowsSecondsAtNeed), RecipeJson.Options);

    /// <param name="note">Null if the job came from an app.</param>
    /// <param name="id">The job.</param>
    public static WriteOptions Read(string? note, string id) =>
        note is not null && JsonSerializer.Deserialize<JobNote>(note, RecipeJson.Options) is { } kept
            ? new() { Title = kept.Title, Times = kept.Times with { ShowsSecondsAtNeed = kept.ShowsSecondsAtNeed } }
            : new() { Title = $"job {id}" };
}
