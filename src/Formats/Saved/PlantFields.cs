using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Saved;

/// <summary>Reads the fields of a saved schedule that plants fill.</summary>
/// <param name="convert">Carries the times over.</param>
/// <param name="isPlant">
/// Whether the schedule says that it is a plant's. Any other may have fields of its own under these names, such as
/// <c>"jobs": 10</c>, and those are skipped like all that are unknown.
/// </param>
internal sealed class PlantFields(TimeConversion convert, bool isPlant)
{
    public ScheduledTask Complete(ScheduledTask task, JsonField saved) => task with
    {
        Mode = Read(saved["mode"], mode => mode.Integer() is >= 0 and <= int.MaxValue and var position
            ? (int?)position
            : throw mode.Expected("a position from 0")),
        Family = Read(saved["family"], family => family.Text()),
        Resources = List(saved["resources"], name => name.Text()),
        Stretches = List(saved["stretches"], item => new TimeRange(Start(item), End(item))),
    };

    public ImmutableArray<ResourceLevel> Load(JsonField resource) =>
        List(resource["load"], step => new ResourceLevel(convert.Time(step["from"]), step["level"].Integer()));

    public Schedule Complete(Schedule schedule, JsonField root) => schedule with
    {
        Jobs = List(root["jobs"], job =>
            new ScheduledJob(job["name"].Text(), Time(job["start"]), Time(job["end"]), Time(job["due"]))),
        Setups = List(root["setups"], item =>
            new ScheduledSetup(item["machine"].Text(), item["task"].Text(), Start(item), End(item))),
        ClosedTimes =
            List(root["closedTimes"], item => new ClosedTime(item["resource"].Text(), Start(item), End(item))),
        Stocks = List(root["stocks"], stock => new StockProfile(
            stock["name"].Text(),
            stock["levels"].List(step => new StockLevel(convert.Time(step["from"]), step["level"].Number())))),
        Moves = List(root["moves"], move => new MovedTask(
            move["name"].Text(),
            Time(move["oldStart"]),
            Time(move["newStart"]),
            move["oldMachine"].OptionalText(),
            move["newMachine"].OptionalText())),
    };

    decimal Start(JsonField range) => convert.Time(range["start"]);

    decimal End(JsonField range) => convert.Time(range["end"]);

    decimal? Time(JsonField time) => time.IsMissing ? null : convert.Time(time);

    ImmutableArray<T> List<T>(JsonField list, Func<JsonField, T> read) =>
        Read(list, field => field.List(read)) is { IsDefault: false } items ? items : [];

    T? Read<T>(JsonField field, Func<JsonField, T> read)
    {
        try
        {
            return field.IsMissing ? default : read(field);
        }
        catch (ProblemFormatException) when (!isPlant)
        {
            return default;
        }
    }
}
