using System.Collections.Immutable;
using System.Text.Json;
using System.Text.RegularExpressions;
using CpEngine.Formats.Saved;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a plant's JSON, which docs/plant.schema.json describes.</summary>
internal sealed partial class PlantJson
{
    const string FormatName = "cpengine-plant";

    /// <summary>Raised with every new field, since a release that skipped one would solve another problem.</summary>
    const int Version = 1;

    readonly Source source;
    readonly JsonClock clock;

    PlantJson(JsonField root, Source source)
    {
        this.source = source;
        clock = new JsonClock(root["clock"].IsMissing ? null : Known(root["clock"], "origin", "unit", "zone"), source);
    }

    /// <summary>Whether a text is meant as a plant. A saved schedule has tasks too, but no modes.</summary>
    public static bool Is(string text, Source source) =>
        Opening().IsMatch(text) && !Has(text, Writing.JsonSchedule.FormatName)
        && (source.Options.Model == ProblemKind.Plant || Has(text, "modes") || Has(text, FormatName));

    public static ProblemFile Read(string text, Source source)
    {
        if (source.Options.Model is { } model and not ProblemKind.Plant)
        {
            throw source.Error($"This is a plant, which the {ModelNames.Of(model)} model does not read.");
        }

        source.RefuseInstance();
        using var document = Parse(text, source);
        try
        {
            var root = new JsonField(document.RootElement, source.Name, "");
            RequireKnownFormat(root);
            var reader = new PlantJson(root, source);
            var plant = reader.ReadPlant(root);
            if (plant.Objective.Rejection == 0 && plant.Jobs.FirstOrDefault(job => job.RejectionCost > 0) is { } job)
            {
                source.Warn(
                    $"Leaving out {Source.Quote(job.Name)} is free: the objective gives 'rejection' no weight.");
            }

            return source.Finish(plant, reader.clock.Notation);
        }
        catch (InvalidProblemException error)
        {
            throw source.Error(
                error.Message, cell: error.Index is { } at && error.ParamName is { } list ? $"{list}[{at}]" : null);
        }
        catch (InvalidOperationException)
        {
            throw source.Error("A text in it has an escape that is not valid Unicode.");
        }
    }

    /// <summary>An object, perhaps after comments; or after a Markdown fence, to be refused as JSON.</summary>
    [GeneratedRegex(@"\A(?>\s+|//.*|/\*(?s:.*?)\*/|```\w*)*\{")]
    private static partial Regex Opening();

    static bool Has(string text, string word) => text.Contains($"\"{word}\"", StringComparison.Ordinal);

    static JsonDocument Parse(string text, Source source)
    {
        try
        {
            return JsonDocument.Parse(text, new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
                CommentHandling = JsonCommentHandling.Skip,
            });
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            var reason = error.Message.Split(" LineNumber:")[0];
            throw source.Error($"This is not valid JSON. {reason}", (int?)(error as JsonException)?.LineNumber + 1);
        }
    }

    static void RequireKnownFormat(JsonField root)
    {
        if (root["format"].OptionalText() is not (null or FormatName))
        {
            throw root["format"].Expected($"\"{FormatName}\"");
        }

        if (!root["version"].IsMissing && root["version"].Integer() is not Version and var version)
        {
            throw root.Error(
                $"It has format version {version}, but this release of CpEngine reads only version {Version}.");
        }

        if (root["tasks"].IsMissing)
        {
            throw root.Error("This is not a plant: it has no 'tasks'.");
        }
    }

    static ImmutableArray<PlantAmount> Amounts(JsonField amounts) =>
        amounts.Entries((resource, amount) => new PlantAmount(resource, amount.Number()));

    /// <summary>Programs that know only one kind of number write 2 as 2.0.</summary>
    static long? OptionalInteger(JsonField field) => field.OptionalNumber() is not { } number ? null
        : number % 1 == 0 && Math.Abs(number) <= long.MaxValue ? (long)number
        : throw field.Expected("a whole number");

    static ImmutableArray<T> Pairs<T>(JsonField list, string what, Func<JsonField, JsonField, T> read) => list.List(
        pair => pair.IsList && pair.List(item => item) is [var first, var second]
            ? read(first, second)
            : throw pair.Expected($"a pair {what}"));

    /// <summary>Warns of each field of an object that is none of <paramref name="names"/>.</summary>
    JsonField Known(JsonField item, params ReadOnlySpan<string> names)
    {
        foreach (var name in item.Names())
        {
            if (!names.Contains(name))
            {
                source.Warn($"The field {Source.Quote(item[name].Path)} is ignored: a plant has no such field."
                    + Suspicions.Suggest(name, names.ToArray()));
            }
        }

        return item;
    }

    PlantProblem ReadPlant(JsonField root)
    {
        Known(
            root, "$schema", "format", "version", "clock", "now", "resources", "jobs", "tasks", "links", "sameOrder",
            "objective");
        return new PlantProblem(
            root["resources"].List(ReadResource),
            root["jobs"].List(ReadJob),
            root["tasks"].List(ReadTask),
            root["links"].List(ReadLink),
            root["objective"].IsMissing ? null : ReadObjective(root["objective"]),
            root["sameOrder"].List(line => line.List(name => name.Text()).AsEnumerable()),
            clock.Scale,
            clock.OptionalTime(root["now"]));
    }

    PlantResource ReadResource(JsonField item)
    {
        Known(
            item, "name", "capacity", "capacityChanges", "freedInPauses", "batchCapacity", "budget", "stock",
            "deliveries", "shifts", "breaks", "setups", "firstSetups", "setupsAreWork", "setupUses", "speeds",
            "prices");
        return new(item["name"].Text())
        {
            Capacity = OptionalInteger(item["capacity"]),
            CapacityChanges = Steps(item["capacityChanges"]),
            IsFreedInPauses = item["freedInPauses"].Flag(),
            BatchCapacity = OptionalInteger(item["batchCapacity"]),
            Budget = item["budget"].OptionalNumber(),
            Stock = item["stock"].OptionalNumber(),
            Deliveries = Steps(item["deliveries"]),
            Shifts = [.. item["shifts"].List(ReadShift).SelectMany(shifts => shifts)],
            Breaks =
                Pairs(item["breaks"], "[from, to]", (from, to) => new PlantBreak(clock.Time(from), clock.Time(to))),
            Setups =
            [
                .. Setups(null, item["firstSetups"]),
                .. item["setups"].Entries(Setups).SelectMany(setups => setups),
            ],
            SetupsAreWork = item["setupsAreWork"].Flag(),
            SetupUses = Amounts(item["setupUses"]),
            Speeds = Steps(item["speeds"]),
            Prices = Steps(item["prices"]),
        };
    }

    ImmutableArray<PlantSetup> Setups(string? from, JsonField row) =>
        row.Entries((to, time) => new PlantSetup(from, to, clock.Time(time)));

    ImmutableArray<TimedValue> Steps(JsonField list) =>
        Pairs(list, "[time, value]", (time, value) => new TimedValue(clock.Time(time), value.Number()));

    IEnumerable<WeeklyShift> ReadShift(JsonField item)
    {
        Known(item, "days", "from", "until");
        var days = ShiftText.Days(item["days"].Text()) ?? throw item["days"].Expected(ShiftText.SomeDays);
        var (from, until) = (Hour(item["from"]), Hour(item["until"]));
        return days.Select(day => new WeeklyShift(day, from, until));

        static TimeOnly Hour(JsonField time) =>
            ShiftText.TimeOfDay(time.Text()) ?? throw time.Expected(ShiftText.SomeTime);
    }

    PlantJob ReadJob(JsonField item)
    {
        Known(item, "name", "release", "due", "deadline", "weight", "earlinessWeight", "rejectionCost");
        return new(item["name"].Text())
        {
            Release = clock.OptionalTime(item["release"]) ?? default,
            Due = clock.OptionalTime(item["due"]),
            Deadline = clock.OptionalTime(item["deadline"]),
            Weight = item["weight"].OptionalNumber() ?? 1,
            EarlinessWeight = item["earlinessWeight"].OptionalNumber() ?? 0,
            RejectionCost = item["rejectionCost"].OptionalNumber(),
        };
    }

    PlantTask ReadTask(JsonField item)
    {
        Known(item, "name", "job", "family", "modes", "pauses", "holds", "takes", "gives", "start", "end", "machine");
        return new(item["name"].Text(), item["modes"].List(ReadMode))
        {
            Job = item["job"].OptionalText(),
            Family = item["family"].OptionalText(),
            Pauses = item["pauses"].Flag(),
            Holds = item["holds"].Flag(),
            Takes = Amounts(item["takes"]),
            Gives = Amounts(item["gives"]),
            Start = clock.OptionalTime(item["start"]),
            End = clock.OptionalTime(item["end"]),
            Machine = item["machine"].OptionalText(),
        };
    }

    PlantMode ReadMode(JsonField item) =>
        new(clock.Time(Known(item, "duration", "uses")["duration"]), Amounts(item["uses"]));

    PlantLink ReadLink(JsonField item)
    {
        Known(item, "from", "to", "type", "min", "max");
        return new(item["from"].Text(), item["to"].Text())
        {
            Type = item["type"].OptionalText() switch
            {
                null or "end-start" => LinkType.EndStart,
                "start-start" => LinkType.StartStart,
                "end-end" => LinkType.EndEnd,
                "start-end" => LinkType.StartEnd,
                _ => throw item["type"].Expected("end-start, start-start, end-end or start-end"),
            },
            Min = clock.OptionalTime(item["min"]) ?? default,
            Max = clock.OptionalTime(item["max"]),
        };
    }

    PlantObjective ReadObjective(JsonField item)
    {
        Known(item, PlantWeights.Names);
        return PlantWeights.Of(name => item[name].OptionalNumber() ?? 0);
    }
}
