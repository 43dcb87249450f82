using System.Text.Json.Nodes;
using CpEngine.Models;
using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class PlantJsonTests
{
    const string Task = """ "tasks": [{ "name": "a", "modes": [{ "duration": 1 }] }] """;

    /// <summary>Users store such files. It has every field of version 1, and is never edited.</summary>
    static string Frozen => File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Reading", "plant-version-1.json"));

    [Fact]
    public void Version_1_opens_whole()
    {
        var file = ProblemReader.Parse(Frozen);

        var plant = Assert.IsType<PlantProblem>(file.Problem);
        var (saw, press, crew, steel) =
            (plant.Resources[0], plant.Resources[1], plant.Resources[2], plant.Resources[5]);
        Assert.Empty(file.Warnings);
        Assert.Equal("2027-03-01 07:30", file.Times.FormatTime(90));
        Assert.Equal("2027-03-01 06:00:30", file.Times.FormatTime(0.5m));
        Assert.Equal((TimeSpan.FromHours(1), 30), (plant.Clock.Origin.Offset, Number(plant.Now)));
        Assert.Equal([5, 6, 0, 1], saw.Shifts.Select(shift => (int)shift.Day));
        Assert.Equal((new(6, 0), new(22, 0)), (saw.Shifts[0].From, saw.Shifts[0].Until));
        Assert.Equal((480, 540), (Number(saw.Breaks[0].From), Number(saw.Breaks[0].Until)));
        Assert.Equal([new(600, 0.5m), new(0, 2), new(120, 1)], saw.Speeds.Concat(saw.Prices));
        Assert.Equal(">red:00:05:00 red>blue:30", press.Setups.Brief());
        Assert.Equal((true, "crew"), (press.SetupsAreWork, press.SetupUses.Brief()));
        Assert.Equal(
            (2, new(900, 3), true), (crew.Capacity.Value, crew.CapacityChanges.Single(), crew.IsFreedInPauses));
        Assert.Equal((4, 30.5m), (plant.Resources[3].BatchCapacity.Value, plant.Resources[4].Budget.Value));
        Assert.Equal((5, 1080, 2.5m), (steel.Stock.Value, Number(steel.Deliveries[0].Time), steel.Deliveries[0].Value));
        PlantJob[] jobs =
        [
            new("A") { Release = 10, Due = 1500, Deadline = 9000, Weight = 2, EarlinessWeight = 0.5m },
            new("B") { RejectionCost = 70 },
        ];
        Assert.Equal(jobs, plant.Jobs);
        Assert.Equal("cut=saw+crew:20; bend=press:01:00:00|press+money*7:40; bake=oven*3:90", plant.Brief());
        var (cut, bend) = (plant.Tasks[0], plant.Tasks[1]);
        Assert.Equal(("A", true, "steel*2", "saw"), (cut.Job, cut.Pauses, cut.Takes.Brief(), cut.Machine));
        Assert.Equal((10, 25), (Number(cut.Start), Number(cut.End)));
        Assert.Equal(("red", true, "steel"), (bend.Family, bend.Holds, bend.Gives.Brief()));
        Assert.Equal(new("cut", "bend") { Type = LinkType.StartEnd, Min = 15, Max = 5000 }, plant.Links.Single());
        Assert.Equal(["saw", "press"], plant.SameOrder.Single().ToArray());
        Assert.Equal(
            new() { Makespan = 1, Tardiness = 2, Earliness = 3, Completion = 4, Setup = 5, Rejection = 6, Price = 7 },
            plant.Objective);

        long Number(PlantTime? time) => plant.ToEngineTime(time.Value);
    }

    [Fact]
    public void The_schema_has_the_fields_of_that_file_and_no_others()
    {
        var schema = JsonNode.Parse(File.ReadAllText(Path.Join(AppContext.BaseDirectory, "plant.schema.json")));
        var used = new HashSet<string>();

        Walk(JsonNode.Parse(Frozen), schema);

        var fields = schema["$defs"].AsObject().Select(entry => entry.Value).Append(schema)
            .SelectMany(kind => kind["properties"]?.AsObject() ?? []);
        Assert.Equal(fields.Select(field => field.Value.GetPath()).Order(), used.Order());

        void Walk(JsonNode value, JsonNode rule)
        {
            rule = rule["$ref"] is { } name ? schema["$defs"][$"{name}".Split('/')[^1]] : rule;
            foreach (var item in rule["items"] is null ? [] : value.AsArray())
            {
                Walk(item, rule["items"]);
            }

            foreach (var (field, item) in rule["properties"] is null ? [] : value.AsObject())
            {
                used.Add(rule["properties"][field].GetPath());
                Walk(item, rule["properties"][field]);
            }
        }
    }

    [Theory]
    [InlineData("\"version\": 2", "format version 2")]
    [InlineData("\"format\": \"other\"", "'format' should be")]
    [InlineData("\"now\": 1, \"now\": 2", "not valid JSON")]
    [InlineData("\"now\": \"1:30\"", "'now' should be a number, since the plant has no 'clock'")]
    [InlineData("\"clock\": { \"origin\": \"03/04/2027\" }", "'clock.origin' should be a date")]
    [InlineData(
        "\"resources\": [{ \"name\": \"m\", \"breaks\": [1, 2] }]", "'resources[0].breaks[0]' should be a pair")]
    [InlineData(
        "\"links\": [{ \"from\": \"a\", \"to\": \"b\" }]", "links[0]: The link from 'a' to 'b' names an unknown task")]
    [InlineData("\n\"jobs\": [}", "line 2: This is not valid JSON")]
    public void A_fault_is_named_with_its_place(string fields, string message) =>
        Assert.Contains(message, Refusal($"{{ {Task}, {fields} }}").Message);

    [Fact]
    public void An_unknown_field_is_warned_of() => Assert.Equal(
        "input: The field 'resources[0].capacty' is ignored: a plant has no such field. Did you mean 'capacity'?",
        ProblemReader.Parse($$"""{ {{Task}}, "resources": [{ "name": "m", "capacty": 2 }] }""").Warnings.Single());

    [Theory]
    [InlineData("// The night shift\n")]
    [InlineData(" /* The {night}\nshift */\n")]
    public void It_may_begin_with_a_comment_and_give_whole_numbers_a_point(string comment)
    {
        var text = comment + $$"""{ {{Task}}, "resources": [{ "name": "m", "capacity": 2.0 }] }""";

        Assert.Equal(2, ((PlantProblem)ProblemReader.Parse(text).Problem).Resources[0].Capacity);
        Assert.Contains("should be a whole number", Refusal(text.Replace("2.0", "2.5")).Message);
        Assert.Contains("line 1: This is not valid JSON", Refusal($"```json\n{text}\n```").Message);
    }

    [Fact]
    public void A_rejection_cost_without_a_weight_is_warned_of() => Assert.Contains(
        "Leaving out 'A' is free",
        ProblemReader.Parse("""
            { "jobs": [{ "name": "A", "rejectionCost": 9 }], "objective": { "makespan": 1 },
              "tasks": [{ "name": "cut", "job": "A", "modes": [{ "duration": 1 }] }] }
            """).Warnings.Single());

    [Fact]
    public void Any_value_in_place_of_any_other_is_read_or_refused()
    {
        var (random, count) = (new Random(1), Nodes(JsonNode.Parse(Frozen)).Count());
        string[] values =
            ["null", "-1", "1e30", "0.1234567", "\"x\"", "\"\"", "[]", "[null]", "{}", "true", "\"9999-12-31\""];
        for (var i = 1; i < count; i++)
        {
            var root = JsonNode.Parse(Frozen);
            Nodes(root).ElementAt(i).ReplaceWith(JsonNode.Parse(values[random.Next(values.Length)]));

            Assert.True(
                Record.Exception(() => ProblemReader.Parse($"{root}")) is null or ProblemFormatException, $"{root}");
        }

        static IEnumerable<JsonNode> Nodes(JsonNode node) => (node switch
        {
            JsonObject fields => fields.SelectMany(field => Nodes(field.Value)),
            JsonArray items => items.SelectMany(Nodes),
            _ => [],
        }).Prepend(node);
    }

    [Fact]
    public void A_multi_mode_project_is_a_plant()
    {
        var plant = Parse<PlantProblem>("""
            jobs (incl. supersource/sink ):  2
              - renewable                 :  1   R
              - nonrenewable              :  1   N
              - doubly constrained        :  0   D
            PRECEDENCE RELATIONS:
            jobnr.    #modes  #successors   successors
               1        2          1           2
               2        1          0
            ****
            REQUESTS/DURATIONS:
            jobnr. mode duration  R 1  N 1
              1      1     3       2    6
                     2     5       0    1
              2      1     4       1    0
            ****
            RESOURCE AVAILABILITIES
              R 1  N 1
               2   5
            """);

        Assert.Equal("1=R1*2+N1*6:3|N1:5; 2=R1:4", plant.Brief());
        Assert.Equal([new("R1") { Capacity = 2 }, new("N1") { Budget = 5 }], plant.Resources.ToArray());
        Assert.Equal(new("1", "2"), plant.Links.Single());
    }

    [Fact]
    public void A_project_with_time_lags_is_a_plant()
    {
        const string Text = "1 1 0 0\n0 1 1 1 [0]\n1 1 2 2 0 [4] [-7]\n2 1 0\n0 1 0 0\n1 1 4 2\n2 1 0 0\n3\n";

        var plant = Parse<PlantProblem>(Text);

        Assert.Equal("0=:0; 1=R1*2:4; 2=:0", plant.Brief());
        Assert.Equal(new("1", "0") { Type = LinkType.StartStart, Min = -7 }, plant.Links[^1]);
        Assert.Equal((PlantTime)0, plant.Tasks[0].Start);
        Assert.Contains("line 3: Expected a time lag", Refusal(Text.Replace(" [-7]", "")).Message);
    }
}
