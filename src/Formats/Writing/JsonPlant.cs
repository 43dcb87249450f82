using System.Collections.Immutable;
using System.Text.Json;
using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>Writes the fields of a saved schedule that plants fill. Each is left out where it is empty.</summary>
internal static class JsonPlant
{
    public static void WriteTask(Utf8JsonWriter json, ScheduledTask task)
    {
        json.WriteIfKnown("mode", task.Mode);
        json.WriteIfKnown("family", task.Family);
        if (!task.Resources.IsEmpty)
        {
            json.WriteStrings("resources", task.Resources);
        }

        json.WriteAny("stretches", task.Stretches, stretch => WriteRange(json, stretch.Start, stretch.End));
    }

    public static void WriteLists(Utf8JsonWriter json, Schedule schedule)
    {
        json.WriteAny("jobs", schedule.Jobs, job =>
        {
            json.WriteString("name", job.Name);
            WriteRange(json, job.Start, job.End);
            json.WriteIfKnown("due", job.Due);
        });
        json.WriteAny("setups", schedule.Setups, setup =>
        {
            json.WriteString("machine", setup.Machine);
            json.WriteString("task", setup.Task);
            WriteRange(json, setup.Start, setup.End);
        });
        json.WriteAny("closedTimes", schedule.ClosedTimes, closed =>
        {
            json.WriteString("resource", closed.Resource);
            WriteRange(json, closed.Start, closed.End);
        });
        json.WriteAny("stocks", schedule.Stocks, stock =>
        {
            json.WriteString("name", stock.Name);
            json.WriteObjects("levels", stock.Levels, step => WriteStep(json, step.From, step.Level));
        });
        json.WriteAny("moves", schedule.Moves, move =>
        {
            json.WriteString("name", move.Name);
            json.WriteOrNull("oldStart"u8, move.OldStart);
            json.WriteOrNull("newStart"u8, move.NewStart);
            json.WriteIfKnown("oldMachine", move.OldMachine);
            json.WriteIfKnown("newMachine", move.NewMachine);
        });
    }

    public static void WriteLoad(Utf8JsonWriter json, ResourceProfile resource) =>
        json.WriteAny("load", resource.Load, step => WriteStep(json, step.From, step.Level));

    static void WriteAny<T>(this Utf8JsonWriter json, string name, ImmutableArray<T> items, Action<T> writeFields)
    {
        if (!items.IsEmpty)
        {
            json.WriteObjects(name, items, writeFields);
        }
    }

    static void WriteRange(Utf8JsonWriter json, decimal? start, decimal? end)
    {
        json.WriteOrNull("start"u8, start);
        json.WriteOrNull("end"u8, end);
    }

    static void WriteStep(Utf8JsonWriter json, decimal from, decimal level)
    {
        json.WriteNumber("from", from);
        json.WriteNumber("level", level);
    }
}
