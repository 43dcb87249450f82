using System.Text.Json;
using CpEngine.Formats.Saved;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats;

/// <summary>Reads a schedule that was saved as JSON. Only <c>tasks</c> is required, so other programs can easily write one.</summary>
/// <remarks>Nothing that it claims is verified here: <see cref="SchedulingModel.Check"/> does that.</remarks>
public static class ScheduleReader
{
    /// <summary>Reads the file at <paramref name="path"/>. See <see cref="Read"/>.</summary>
    /// <exception cref="ProblemFormatException">It is not a schedule, or is one of a later format version.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read, or is a folder.</exception>
    public static Schedule ReadFile(string path, TimeNotation? times = null)
    {
        using var stream = File.OpenRead(path);
        return Read(stream, path, times);
    }

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <param name="stream">The JSON.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="times">
    /// The notation of the problem that it is for. If the schedule was saved with another unit or origin, its times are converted,
    /// and the values that it claims are dropped.
    /// </param>
    /// <exception cref="ProblemFormatException">It is not a schedule, or is one of a later format version.</exception>
    public static Schedule Read(Stream stream, string name, TimeNotation? times = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        try
        {
            using var document = JsonDocument.Parse(stream);
            var root = new JsonField(document.RootElement, name, "");
            RequireKnownFormat(root);
            return ReadSchedule(root, TimeConversion.Between(root["times"], times));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            const string reason = "This is not valid JSON. A schedule is saved with --output FILE.json.";
            var line = (int?)(error as JsonException)?.LineNumber + 1;
            throw new ProblemFormatException(line is null ? $"{name}: {reason}" : $"{name}, line {line}: {reason}", reason, line);
        }
    }

    static void RequireKnownFormat(JsonField root)
    {
        if (root["format"].OptionalText() is not (null or JsonSchedule.FormatName))
        {
            throw root["format"].Expected($"\"{JsonSchedule.FormatName}\"");
        }

        if (!root["version"].IsMissing && root["version"].Integer() is not JsonSchedule.Version and var version)
        {
            throw root.Error($"It has format version {version}, but this release of CpEngine reads only version {JsonSchedule.Version}.");
        }

        if (root["tasks"].IsMissing)
        {
            throw root.Error("This is not a schedule: it has no 'tasks'.");
        }
    }

    static Schedule ReadSchedule(JsonField root, TimeConversion convert)
    {
        var plant = new PlantFields(convert, isPlant: root["model"].OptionalText() == "plant");
        var tasks = root["tasks"].List(task => plant.Complete(ReadTask(task, convert), task));
        var status = ReadStatus(root["status"]);
        var schedule = new Schedule
        {
            ModelName = root["model"].OptionalText() ?? "",
            Status = status,
            StopReason = ReadStopReason(root["stopReason"].OptionalText(), status),
            Elapsed = root["seconds"].Seconds(),
            Tasks = tasks,
            Objectives = root["objectives"].List(item =>
                new ObjectiveValue(item["name"].Text(), Claim(item["value"]), Claim(item["bound"])) { IsTime = item["isTime"].Flag() }),
            Measures = !convert.IsIdentity ? [] : root["measures"].List(item =>
                new Measure(item["name"].Text(), item["value"].Number()) { IsTime = item["isTime"].Flag() }),
            Machines = root["machines"].List(item => item.Text()),
            Resources = root["resources"].List(item => new ResourceProfile(
                item["name"].Text(),
                item["capacity"].List(step => new ResourceLevel(convert.Time(step["from"]), step["level"].Integer())),
                item["demands"].List(demand => demand.Integer()))
            {
                Load = plant.Load(item),
            }),
            History = root["history"].List(item =>
                new ProgressPoint(item["seconds"].Seconds(), Claim(item["value"]), Claim(item["bound"]))),
            Conflict = root["conflict"] is { IsMissing: false } conflict
                ? new ScheduleConflict(conflict["rules"].List(rule => rule.Text()), conflict["isMinimal"].Flag())
                : null,
        };
        schedule = plant.Complete(schedule, root);
        return root["lostQualifications"] is not { IsMissing: false } losses ? schedule : schedule with
        {
            LostQualifications = losses.List(item =>
                new LostQualification(item["family"].Text(), item["machine"].Text(), convert.Time(item["time"]))),
        };

        decimal? Claim(JsonField value) => convert.IsIdentity ? value.OptionalNumber() : null;
    }

    static ScheduledTask ReadTask(JsonField task, TimeConversion convert)
    {
        if (task["start"].IsMissing != task["end"].IsMissing)
        {
            throw task.Expected("a task with both a start and an end, or with neither");
        }

        return new ScheduledTask(task["name"].OptionalText() ?? "", Time("start"), Time("end"))
        {
            Machine = task["machine"].OptionalText(),
            Group = task["group"].OptionalText(),
            Release = Time("release"),
            Due = Time("due"),
            Deadline = Time("deadline"),
            Setup = task["setup"].IsMissing ? 0 : convert.Length(task["setup"]),
        };

        decimal? Time(string name) => task[name] is { IsMissing: false } time ? convert.Time(time) : null;
    }

    /// <summary>A later release may add reasons within a version. A proof needs none.</summary>
    static StopReason ReadStopReason(string? name, SolveStatus status) =>
        name is null && status is SolveStatus.Optimal or SolveStatus.Infeasible
            ? StopReason.Completed
            : Enum.GetValues<StopReason>()
                .FirstOrDefault(reason => JsonSchedule.StopReasonName(reason) == name, StopReason.Unknown);

    static SolveStatus ReadStatus(JsonField status) => status.OptionalText() switch
    {
        "optimal" => SolveStatus.Optimal,
        "feasible" => SolveStatus.Feasible,
        "infeasible" => SolveStatus.Infeasible,
        "unknown" or null => SolveStatus.Unknown,
        _ => throw status.Expected("optimal, feasible, infeasible or unknown"),
    };
}
