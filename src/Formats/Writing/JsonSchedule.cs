using System.Text.Json;
using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>Writes the saved form of a schedule, which docs/results.md describes and <see cref="ScheduleReader"/> reads.</summary>
internal static class JsonSchedule
{
    public const string FormatName = "cpengine-schedule";

    /// <summary>Raised only when a field changes its meaning or goes away. Readers skip fields that they do not know.</summary>
    public const int Version = 1;

    public static void Write(Schedule schedule, Stream stream, WriteOptions options)
    {
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", SkipValidation = true }))
        {
            json.WriteStartObject();
            json.WriteString("format", FormatName);
            json.WriteNumber("version", Version);
            json.WriteString("model", schedule.ModelName);
            json.WriteString("status", StatusName(schedule.Status));
            json.WriteString("stopReason", StopReasonName(schedule.StopReason));
            json.WriteNumber("seconds", Seconds(schedule.Elapsed));
            WriteFigures(json, schedule, options.Times);
            WriteNotation(json, options.Times);
            WriteConflict(json, schedule.Conflict);
            json.WriteObjects("tasks", schedule.Tasks, task => WriteTask(json, task, options.Times));
            if (options.Variables is { } variables)
            {
                json.WriteObjects("variables", variables, variable =>
                {
                    json.WriteString("name", variable.Name);
                    json.WriteNumber("value", variable.Value);
                });
            }

            WriteSetting(json, schedule, options.Times);
            JsonPlant.WriteLists(json, schedule);
            json.WriteObjects("history", schedule.History, point =>
            {
                json.WriteNumber("seconds", Seconds(point.Elapsed));
                json.WriteOrNull("value"u8, point.Value);
                json.WriteOrNull("bound"u8, point.Bound);
            });
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    static string StatusName(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal",
        SolveStatus.Feasible => "feasible",
        SolveStatus.Infeasible => "infeasible",
        _ => "unknown",
    };

    public static string StopReasonName(StopReason reason) => reason switch
    {
        StopReason.Completed => "completed",
        StopReason.TimeLimit => "timeLimit",
        StopReason.Cancelled => "cancelled",
        StopReason.GapLimit => "gapLimit",
        StopReason.TargetValue => "targetValue",
        StopReason.SolutionLimit => "solutionLimit",
        StopReason.StallLimit => "stallLimit",
        StopReason.WorkLimit => "workLimit",
        StopReason.MemoryLimit => "memoryLimit",
        _ => "unknown",
    };

    static decimal Seconds(TimeSpan elapsed) => (decimal)(elapsed.Ticks / TimeSpan.TicksPerMillisecond) / 1000;

    /// <summary>A time in the file's own form, unless that is the number itself.</summary>
    static string? TimeText(decimal? time, TimeNotation times) =>
        times.Form != TimeForm.Number && time is { } known ? times.FormatTime(known) : null;

    static void WriteFigures(Utf8JsonWriter json, Schedule schedule, TimeNotation times)
    {
        json.WriteObjects("objectives", schedule.Objectives, objective =>
        {
            json.WriteString("name", objective.Name);
            json.WriteOrNull("value"u8, objective.Value);
            json.WriteOrNull("bound"u8, objective.Bound);
            WriteKind(objective.IsTime, objective.Value);
        });
        json.WriteObjects("measures", schedule.Measures, measure =>
        {
            json.WriteString("name", measure.Name);
            json.WriteNumber("value", measure.Value);
            WriteKind(measure.IsTime, measure.Value);
        });

        void WriteKind(bool isTime, decimal? value)
        {
            json.WriteBoolean("isTime", isTime);
            if (isTime && times.Form != TimeForm.Number && value is { } known)
            {
                json.WriteString("valueText", times.FormatLength(known));
            }
        }
    }

    static void WriteNotation(Utf8JsonWriter json, TimeNotation times)
    {
        if (times.Form == TimeForm.Number)
        {
            return;
        }

        json.WriteStartObject("times");
        json.WriteNumber("unitSeconds", (decimal)times.Unit.Ticks / TimeSpan.TicksPerSecond);
        if (times.Form == TimeForm.DateTime)
        {
            json.WriteString("origin", times.Origin);
        }

        json.WriteEndObject();
    }

    static void WriteConflict(Utf8JsonWriter json, ScheduleConflict? conflict)
    {
        if (conflict is not null)
        {
            json.WriteStartObject("conflict");
            json.WriteBoolean("isMinimal", conflict.IsMinimal);
            json.WriteStrings("rules", conflict.Rules);
            json.WriteEndObject();
        }
    }

    static void WriteTask(Utf8JsonWriter json, ScheduledTask task, TimeNotation times)
    {
        json.WriteString("name"u8, task.Name);
        json.WriteOrNull("start"u8, task.Start);
        json.WriteOrNull("end"u8, task.End);
        json.WriteIfKnown("startText", TimeText(task.Start, times));
        json.WriteIfKnown("endText", TimeText(task.End, times));
        json.WriteString("machine"u8, task.Machine);
        json.WriteIfKnown("group", task.Group);
        json.WriteIfKnown("release", task.Release);
        json.WriteIfKnown("due", task.Due);
        json.WriteIfKnown("deadline", task.Deadline);
        json.WriteIfKnown("setup", task.Setup > 0 ? task.Setup : null);
        JsonPlant.WriteTask(json, task);
    }

    static void WriteSetting(Utf8JsonWriter json, Schedule schedule, TimeNotation times)
    {
        json.WriteStrings("machines", schedule.Machines);
        json.WriteObjects("resources", schedule.Resources, resource =>
        {
            json.WriteString("name", resource.Name);
            json.WriteObjects("capacity", resource.Capacity, step =>
            {
                json.WriteNumber("from", step.From);
                json.WriteNumber("level", step.Level);
            });
            json.WriteStartArray("demands");
            foreach (var demand in resource.Demands)
            {
                json.WriteNumberValue(demand);
            }

            json.WriteEndArray();
            JsonPlant.WriteLoad(json, resource);
        });
        json.WriteObjects("lostQualifications", schedule.LostQualifications, loss =>
        {
            json.WriteString("family", loss.Family);
            json.WriteString("machine", loss.Machine);
            json.WriteNumber("time", loss.Time);
            json.WriteIfKnown("timeText", TimeText(loss.Time, times));
        });
    }
}
