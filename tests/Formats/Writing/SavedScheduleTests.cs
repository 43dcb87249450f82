using System.Text;
using System.Text.Json.Nodes;
using CpEngine.Models;

namespace CpEngine.Formats.Tests.Writing;

public sealed class SavedScheduleTests
{
    static string Json => ScheduleWriter.ToText(Samples.Everything, ScheduleFormat.Json);

    [Fact]
    public void What_is_saved_is_read_back() => AssertIsEverything(Read(Json));

    [Fact]
    public void A_file_of_version_1_opens() => AssertIsEverything(ScheduleReader.ReadFile(Saved("version-1.json")));

    [Fact]
    public void A_file_of_version_1_with_dates_opens_and_keeps_its_moments()
    {
        var path = Saved("version-1-dates.json");
        var origin = new DateTimeOffset(2027, 3, 1, 8, 0, 0, TimeSpan.FromHours(1));
        var hours = new TimeNotation { Form = TimeForm.DateTime, Unit = TimeSpan.FromHours(1), Origin = origin };
        var minutes = hours with { Unit = TimeSpan.FromMinutes(1), Origin = origin.AddHours(-1) };

        var savedAgain = ScheduleWriter.ToText(ScheduleReader.ReadFile(path), ScheduleFormat.Json, new() { Times = hours });

        Assert.Equal(new ScheduledTask("trim", 270, 420), Assert.Single(ScheduleReader.ReadFile(path, minutes).Tasks));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(path)), JsonNode.Parse(savedAgain)), savedAgain);
    }

    [Fact]
    public void Unknown_fields_and_a_byte_order_mark_are_skipped() => AssertIsEverything(Read("\uFEFF{ \"novelty\": [1]," + Json[1..]));

    [Theory]
    [InlineData("feasible", "\"powerCut\"", StopReason.Unknown)]
    [InlineData("optimal", "\"powerCut\"", StopReason.Unknown)]
    [InlineData("feasible", "null", StopReason.Unknown)]
    [InlineData("optimal", "null", StopReason.Completed)]
    public void A_reason_that_is_not_known_does_not_read_as_completed(string status, string reason, StopReason expected)
    {
        var schedule = Read($$"""{ "status": "{{status}}", "stopReason": {{reason}}, "tasks": [] }""");

        Assert.Equal(expected, schedule.StopReason);
        Assert.Equal(expected, Read(ScheduleWriter.ToText(schedule, ScheduleFormat.Json)).StopReason);
    }

    [Theory]
    [InlineData("task,start,end", "line 1: This is not valid JSON")]
    [InlineData("[]", "The content should be an object")]
    [InlineData("{}", "it has no 'tasks'")]
    [InlineData("""{ "format": "other", "tasks": [] }""", "'format' should be \"cpengine-schedule\"")]
    [InlineData("""{ "version": 2, "tasks": [] }""", "format version 2")]
    [InlineData("""{ "tasks": [{}, { "start": "soon", "end": 2 }] }""", "'tasks[1].start' should be a number")]
    [InlineData("""{ "tasks": [{ "start": 1e40, "end": 2 }] }""", "at most 19 digits")]
    [InlineData("""{ "tasks": [{ "start": 1 }] }""", "both a start and an end")]
    [InlineData("""{ "status": "good", "tasks": [] }""", "'status' should be optimal")]
    public void A_fault_is_named_with_its_place(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<ProblemFormatException>(() => Read(json)).Message);

    [Fact]
    public void A_damaged_file_gives_a_clear_error_or_a_schedule_that_can_be_drawn()
    {
        var (random, json, refused) = (new Random(1), Json, 0);
        string[] scraps = ["", "null", "-", "9999999999999", "\"", "{}", "[]", "true", "e9", "\\ud800"];
        for (var round = 0; round < 1000; round++)
        {
            var at = random.Next(json.Length - 4);
            try
            {
                var schedule = Read(json[..at] + scraps[random.Next(scraps.Length)] + json[(at + random.Next(4))..]);
                Assert.All(Enum.GetValues<ScheduleFormat>(), format =>
                {
                    var written = new MemoryStream();
                    ScheduleWriter.Write(schedule, written, format);
                    Assert.NotEqual(0, written.Length);
                });
            }
            catch (ProblemFormatException error)
            {
                Assert.StartsWith("plan.json", error.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 100, 999);
    }

    [Fact]
    public void Times_follow_the_problem_to_a_new_origin_and_unit()
    {
        var hours = new TimeNotation { Form = TimeForm.DateTime, Unit = TimeSpan.FromHours(1), Origin = new(2027, 3, 1, 8, 0, 0, default) };
        var minutes = hours with { Unit = TimeSpan.FromMinutes(1), Origin = hours.Origin.AddHours(-1) };
        var json = ScheduleWriter.ToText(Samples.Everything, ScheduleFormat.Json, new() { Times = hours });

        var trim = Read(json, minutes).Tasks[1];

        Assert.Contains("\"startText\": \"2027-03-01 11:30\"", json);
        Assert.Equal((270m, 420m, 60m), (trim.Start.Value, trim.End.Value, trim.Setup));
        AssertIsEverything(Read(json, hours));
    }

    static string Saved(string name) => Path.Join(AppContext.BaseDirectory, "Writing", name);

    static Schedule Read(string json, TimeNotation times = null) =>
        ScheduleReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(json)), "plan.json", times);

    static void AssertIsEverything(Schedule read)
    {
        var expected = Samples.Everything;
        Assert.Equal((expected.ModelName, expected.Status, expected.StopReason), (read.ModelName, read.Status, read.StopReason));
        Assert.Equal(expected.Tasks.ToList(), read.Tasks);
        Assert.Equal(expected.Objectives.ToList(), read.Objectives);
        Assert.Equal(expected.History.ToList(), read.History);
        Assert.Equal(Json, ScheduleWriter.ToText(read, ScheduleFormat.Json));
    }
}
