using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CpEngine.Extending;
using CpEngine.Models;
using CpEngine.Tests.Saving;
using static CpEngine.Cli.Tests.Workspace;

namespace CpEngine.Cli.Tests;

public sealed class SavedModelTests : IDisposable
{
    readonly Workspace files = new();

    /// <summary>The files that a release wrote, which never change, and their optima.</summary>
    public static TheoryData<string, decimal> FrozenFiles => new()
    {
        { "batching", 7 },
        { "capacity", 2 },
        { "deadlines", 215 },
        { "flatzinc", 8 },
        { "qualification", 114 },
    };

    public void Dispose() => files.Dispose();

    [Theory]
    [MemberData(nameof(EveryModelTests.Problems), MemberType = typeof(EveryModelTests))]
    public void A_saved_model_repeats_the_run_of_a_ready_made_one_heuristics_and_all(
        string model, string content, decimal _)
    {
        var (problem, saved) = (files.Save("problem", content), files.PathOf("m.cpm"));
        string[] search = ["--workers", "1", "--work-limit", "1000000", "--json", "--stats", "--quiet"];

        var first = Run(["solve", problem, "--model", model, "--save-model", saved, .. search]);
        var second = Run(["solve", saved, .. search]);

        Assert.Equal((0, 0, (string)first.Json["status"]), (first.Code, second.Code, (string)second.Json["status"]));
        Assert.Equal(Counts(first), Counts(second));

        static string Counts(Outcome run) => Regex.Replace(run.Messages, @" *\d+\.\d+|\(.* a second\)", "");
    }

    [Theory]
    [MemberData(nameof(FrozenFiles))]
    public void The_files_of_version_1_open_whole(string name, decimal optimum)
    {
        var run = Run(
            "solve", Frozen(name), "--json", "--quiet", "--workers", "1", "--save-model", files.PathOf("again.cpm"));

        Assert.Equal((0, "optimal", optimum, ""), (run.Code, (string)run.Json["status"], run.Value, run.Messages));
        Assert.Equal(File.ReadAllBytes(Frozen(name)), File.ReadAllBytes(files.PathOf("again.cpm")));
    }

    [Fact]
    public void Every_constraint_and_heuristic_of_the_tool_has_a_codec_and_a_frozen_file()
    {
        var frozen = Directory.GetFiles(Path.GetDirectoryName(Frozen(""))).Select(File.ReadAllBytes).ToList();
        var saved = ToolCodecs.All.Select(codec => codec.Type).ToHashSet();

        var missing =
            new[] { typeof(SchedulingModel), ToolCodecs.All[^1].Type }.SelectMany(type => type.Assembly.GetTypes())
            .Where(type => (type.IsSubclassOf(typeof(Constraint)) || type.IsSubclassOf(typeof(Heuristic)))
                && !saved.Contains(type));

        // That one is an assumption of an enumeration, and no model holds it.
        Assert.Equal(["UnseenOutput"], missing.Select(type => type.Name));
        Assert.All(
            ToolCodecs.All.Select(codec => codec.Word).Append("flow-time"),
            word => Assert.Contains(frozen, file => Damage.HasWord(file, word)));
    }

    [Theory]
    [MemberData(nameof(FrozenFiles))]
    public void Damage_under_a_right_checksum_is_refused_with_its_place_or_gives_a_model(string name, decimal _)
    {
        var (sound, codecs) = (File.ReadAllBytes(Frozen(name)), ToolCodecs.All);

        var loaded =
            Enumerable.Range(0, 80).Select(seed => Damage.LoadOrRefuse(Damage.Forge(sound, new(seed)), codecs));

        Assert.Contains(null, loaded.ToList());
    }

    [Fact]
    public void Variables_are_printed_by_name_and_a_conflict_is_explained()
    {
        var model = new Model();
        var (crew, cut) = (model.NewIntVar("crew", 2, 5), model.NewInterval("cut", 4, release: 3));
        model.Minimize(cut.End + crew);
        new ModelFile(model).SaveFile(files.PathOf("m.cpm"));
        new ModelFile(model) { Assumptions = [crew >= 9] }.SaveFile(files.PathOf("none.cpm"));

        var (text, json) = (Run("solve", files.PathOf("m.cpm")), Run("solve", files.PathOf("m.cpm"), "--json").Json);
        var none = Run("solve", files.PathOf("none.cpm"));

        Assert.Matches(@"(?s)optimal.*objective 9.*cut +3 +7.*crew = 2", text.Output);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse("""[{"name": "crew", "value": 2}]"""), json["variables"]));
        Assert.Equal(3, none.Code);
        Assert.Contains("the assumption crew >= 9", none.Output);
    }

    [Fact]
    public void A_start_is_saved_with_the_model()
    {
        var (shop, plan, saved) = (files.Save("shop.txt", SmallShop), files.PathOf("plan.json"), files.PathOf("m.cpm"));
        Run("solve", shop, "-m", "jobshop", "-o", plan);
        Run("solve", shop, "--start", plan, "--save-model", saved, "-t", "0");

        Assert.Equal(11, Run("solve", saved, "-t", "0", "--json").Value);
    }

    [Fact]
    public void FlatZinc_says_what_the_file_lacks()
    {
        var source = files.Save("m.fzn", """
            var int: x :: output_var;
            constraint int_le(3, x);
            solve :: int_search([x], input_order, indomain_min, complete) minimize x;
            """);

        var run = Run("flatzinc", source, "--save-model", files.PathOf("m.cpm"));

        Assert.Matches("(?s)not this run's search.*gives ranges", run.Messages);
        Assert.Equal(3, Run("solve", files.PathOf("m.cpm"), "--json").Value);
    }

    [Fact]
    public void Bad_input_is_refused_clearly()
    {
        var cut = files.Save("cut.cpm", File.ReadAllBytes(Frozen("deadlines"))[..50]);

        Assert.All(
            [
                (Run("solve", cut), "cut.cpm: The model file is cut short: it ends after 50 of"),
                (Run("analyze", Frozen("deadlines")), "This is a saved model, not a problem."),
                (Run("solve", files.PathOf("absent.cpm")), "There is no file"),
                (Run("solve", Frozen("deadlines"), "--objective", "profit"), "has no use for --objective."),
                (Run("solve", Frozen("deadlines"), "--sheet", "Jobs"), "A saved model has no use for --sheet."),
                (Run("solve", cut, "--save-model", files.PathOf("m.json")), "takes a name that ends in .cpm"),
            ],
            ((Outcome Run, string Message) refused) =>
            {
                Assert.Equal(2, refused.Run.Code);
                Assert.Contains(refused.Message, refused.Run.Messages);
            });
    }

    static string Frozen(string name) => Path.Join(AppContext.BaseDirectory, "Saving", $"version-1-{name}.cpm");
}
