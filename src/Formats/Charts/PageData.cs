using System.Collections.Immutable;
using System.Text.Json;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>Writes the JSON that the page's script draws. Angle brackets are escaped, so no name can end the element.</summary>
internal static class PageData
{
    public static void Write(Schedule schedule, GanttLayout layout, Stream stream, WriteOptions options)
    {
        var text = new ScheduleText(schedule, options);
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteNumber("from", layout.From);
        json.WriteNumber("to", layout.To);
        json.WriteNumber("lanes", layout.LaneCount);
        json.WriteBoolean("progressIsTime", schedule.Objectives is [{ IsTime: true }, ..]);
        WriteClock(json, options.Times, layout);
        json.WriteObjects("palette", Palette.Paints, paint =>
        {
            json.WriteString("fill", paint.Fill);
            json.WriteString("text", paint.Text);
        });
        json.WriteObjects("rows", layout.Rows, row =>
        {
            json.WriteString("label", row.Label);
            json.WriteNumber("lane", row.FirstLane);
            json.WriteNumber("lanes", row.LaneCount);
            WriteRanges(json, "closed", row.Closed);
        });
        json.WriteObjects("bars", layout.Bars, bar => WriteBar(json, bar, text));
        json.WriteObjects("losses", layout.Losses, mark => WriteLoss(json, mark, text));
        json.WriteObjects("resources", layout.Loads, load =>
        {
            json.WriteString("name", load.Name);
            json.WriteNumber("peak", load.Peak);
            json.WriteBoolean("isStock", load.IsStock);
            json.WriteNumber("colour", load.IsStock ? Palette.Stock : Palette.Plain);
            WriteRanges(json, "closed", load.Closed);
            WriteSteps(json, "load", load.Load);
            WriteSteps(json, "capacity", load.Capacity);
        });
        json.WriteObjects("history", schedule.Objectives.IsEmpty ? [] : schedule.History, point =>
        {
            json.WriteNumber("seconds", point.Elapsed.TotalSeconds);
            json.WriteIfKnown("value", point.Value);
            json.WriteIfKnown("bound", point.Bound);
            json.WriteString("valueText", text.Value(schedule.Objectives[0], point.Value));
            json.WriteString("boundText", text.Value(schedule.Objectives[0], point.Bound));
        });
        json.WriteEndObject();
    }

    static void WriteClock(Utf8JsonWriter json, TimeNotation times, GanttLayout layout)
    {
        if (times.Form == TimeForm.Number)
        {
            return;
        }

        json.WriteStartObject("clock");
        json.WriteNumber("seconds", times.Unit.TotalSeconds);
        if (times.Form == TimeForm.DateTime)
        {
            json.WriteNumber("origin", times.Origin.ToUnixTimeSeconds());
            json.WriteObjects("offsets", new TimeAxis(times).Offsets(layout.From, layout.To), change =>
            {
                json.WriteNumber("from", change.ToUnixTimeSeconds());
                json.WriteNumber("seconds", change.Offset.TotalSeconds);
            });
        }

        json.WriteStartArray("steps");
        foreach (var step in TimeAxis.ClockSteps)
        {
            json.WriteNumberValue(step);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    static void WriteBar(Utf8JsonWriter json, Bar bar, ScheduleText text)
    {
        json.WriteString("name", PlainText.Clean(bar.Task.Name));
        json.WriteString("label", bar.Label);
        json.WriteNumber("start", bar.Start);
        json.WriteNumber("end", bar.End);
        json.WriteNumber("lane", bar.Lane);
        json.WriteNumber("group", bar.Group);
        json.WriteNumber("colour", bar.Colour);
        json.WriteIfKnown("release", bar.Task.Release);
        json.WriteIfKnown("due", bar.Due);
        WriteRanges(json, "setups", bar.Setups);
        WriteRanges(json, "stretches", bar.Task.Stretches);
        if (bar.Task.IsLate)
        {
            json.WriteBoolean("late", true);
        }

        WriteDetails(json, text.Details(bar.Task));
    }

    static void WriteLoss(Utf8JsonWriter json, LossMark mark, ScheduleText text)
    {
        json.WriteString("name", "Lost qualification");
        json.WriteNumber("time", mark.Loss.Time);
        json.WriteNumber("lane", mark.Lane);
        json.WriteNumber("height", mark.Height);
        json.WriteNumber("colour", mark.Colour);
        WriteDetails(json, [("family", mark.Loss.Family), ("machine", mark.Loss.Machine), ("at", text.Time(mark.Loss.Time))]);
    }

    static void WriteDetails(Utf8JsonWriter json, IEnumerable<(string Name, string Value)> details)
    {
        json.WriteStartArray("details");
        foreach (var (name, value) in details)
        {
            json.WriteStringValue(name);
            json.WriteStringValue(PlainText.Clean(value));
        }

        json.WriteEndArray();
    }

    static void WriteRanges(Utf8JsonWriter json, string name, ImmutableArray<TimeRange> ranges)
    {
        if (!ranges.IsEmpty)
        {
            WritePairs(json, name, ranges.Select(range => (range.Start, range.End)));
        }
    }

    static void WriteSteps(Utf8JsonWriter json, string name, ImmutableArray<StockLevel> steps) =>
        WritePairs(json, name, steps.Select(step => (step.From, step.Level)));

    static void WritePairs(Utf8JsonWriter json, string name, IEnumerable<(decimal, decimal)> pairs)
    {
        json.WriteStartArray(name);
        foreach (var (first, second) in pairs)
        {
            json.WriteStartArray();
            json.WriteNumberValue(first);
            json.WriteNumberValue(second);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
