using System.Text.Json;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>Writes the findings as JSON. Times are numbers, in the file's units.</summary>
internal static class AnalysisJson
{
    /// <summary>Raised only when a field changes its meaning or goes away.</summary>
    const int Version = 1;

    public static void Write(DeadlineFindings findings, Stream stream)
    {
        var analysis = findings.Analysis;
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("format", "cpengine-analysis");
            json.WriteNumber("version", Version);
            json.WriteString("class", findings.ClassName);
            json.WriteNumber("estimate", analysis.EstimatedProfit);
            json.WriteNumber("longestDuration", analysis.LongestDuration);
            json.WriteNumber("largestProfit", analysis.LargestProfit);
            json.WriteNumber("lowerBound", findings.Lower);
            json.WriteNumber("upperBound", findings.Upper);
            json.WriteNumber("greedyProfit", findings.Greedy.Profit);
            json.WriteStrings("greedyJobs", findings.Greedy.Jobs.Select(job => findings.Problem.Jobs[job].Name));
            json.WriteObjects("blocks", analysis.Blocks, block => WriteBlock(json, block));
            json.WriteObjects("deadlines", Enumerable.Range(1, analysis.Order.Length), rank => WriteDeadline(json, findings, rank));
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    static void WriteBlock(Utf8JsonWriter json, DeadlineBlock block)
    {
        json.WriteNumber("first", block.First);
        json.WriteNumber("last", block.Last);
        json.WriteNumber("delta", block.Delta);
        json.WriteOrNull("multiplier"u8, double.IsFinite(block.Multiplier) ? (decimal)block.Multiplier : null);
        json.WriteNumber("expectedProfit", block.ExpectedProfit);
    }

    static void WriteDeadline(Utf8JsonWriter json, DeadlineFindings findings, int rank)
    {
        json.WriteString("job", findings.JobAt(rank).Name);
        json.WriteNumber("deadline", findings.JobAt(rank).Deadline);
        json.WriteBoolean("active", findings.IsActive(rank));
        WriteRange(json, "theorem2", findings.Analysis.TheoremInterval(rank));
        WriteRange(json, "keepsBlocks", findings.Analysis.RangeKeepingBlocks(rank));
    }

    static void WriteRange(Utf8JsonWriter json, string name, DeadlineRange? value)
    {
        if (value is not { } range)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        json.WriteOrNull("low"u8, range.Low);
        json.WriteBoolean("includesLow", range.IncludesLow);
        json.WriteOrNull("high"u8, range.High);
        json.WriteBoolean("includesHigh", range.IncludesHigh);
        json.WriteEndObject();
    }
}
