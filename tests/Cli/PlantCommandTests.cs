using System.Text.Json.Nodes;

namespace CpEngine.Cli.Tests;

public sealed class PlantCommandTests : IDisposable
{
    const string Export = """
        Order,Op,Work Center,Run Time (h),Product,Due Date
        A,10,Saw,2,Red,2027-03-01 11:00
        A,20,Mill,3,Red,
        B,10,Saw,1,Blue,2027-03-01 11:00
        B,20,Mill,2,Blue,

        """;

    readonly Workspace workspace = new();

    public PlantCommandTests()
    {
        Directory.CreateDirectory(Shop);
        workspace.Save("shop/operations.csv", Export);
        workspace.Save("shop/settings.csv", "setting,value\nstart,2027-03-01 06:00\n");
    }

    string Shop => workspace.PathOf("shop");

    string Plan => workspace.PathOf("plan.json");

    public void Dispose() => workspace.Dispose();

    static Outcome Solve(params string[] args) => Workspace.Run(["solve", "--workers", "1", "--quiet", .. args]);

    [Fact]
    public void The_template_is_the_example_and_is_solved_and_checked_with_no_option()
    {
        var (factory, handout) = (workspace.PathOf("factory.xlsx"), workspace.PathOf("plan.xlsx"));
        Assert.Equal(0, Workspace.Run("new", "plant", factory).Code);

        var solved = Solve(factory, "--output", Plan, "--output", handout);

        Assert.Equal((0, ""), (solved.Code, solved.Messages));
        Assert.Contains("cost 6000\n", solved.Output);
        Assert.Equal("valid, cost 6000\n", Workspace.Run("check", Workspace.Example("factory.xlsx"), Plan).Output);
        Assert.True(File.Exists(handout));
    }

    [Fact]
    public void The_template_never_replaces_a_file()
    {
        var mine = workspace.Save("mine.xlsx", "mine");

        Assert.Equal((2, "mine"), (Workspace.Run("new", "plant", mine).Code, File.ReadAllText(mine)));
        Assert.Contains("end it in .xlsx", Workspace.Run("new", "plant", workspace.PathOf("mine.csv")).Messages);
    }

    [Fact]
    public void A_plants_json_gives_each_tasks_mode_and_the_cost()
    {
        var plant = workspace.Save("plant.json", """
            { "resources": [{ "name": "m", "breaks": [[2, 5]] }, { "name": "money", "budget": 1 }],
              "tasks": [{ "name": "a", "pauses": true,
                "modes": [{ "duration": 1, "uses": { "money": 2 } }, { "duration": 3, "uses": { "m": 1 } }] }],
              "objective": { "makespan": 2 } }
            """);

        var solved = Solve(plant, "--model", "plant", "--json");

        var task = solved.Json["tasks"][0];
        Assert.Equal((12, 1, 2), (solved.Value, (int)task["mode"], task["stretches"].AsArray().Count));
    }

    [Theory]
    [InlineData("tasks", "machine", "\"Mill\"")]
    [InlineData("tasks", "mode", "1")]
    [InlineData("tasks", "stretches", """[{ "start": 0, "end": 1 }]""")]
    [InlineData("jobs", "end", "1")]
    public void Check_finds_a_false_claim(string list, string field, string value)
    {
        var plan = Solve(Shop, "--json").Json;
        plan[list][0][field] = JsonNode.Parse(value);

        Assert.Equal(1, Workspace.Run("check", Shop, workspace.Save("plan.json", $"{plan}")).Code);
    }

    [Fact]
    public void Why_names_what_a_late_order_waited_for()
    {
        Assert.Contains("A by 1:00: 'A #10' waits 1 h for 'Saw'", Solve(Shop, "--output", Plan).Output);

        var why = Workspace.Run("why", Shop, Plan);

        Assert.StartsWith("A ends at 2027-03-01 12:00, 1:00 late:\n  'A #10' waits 1 h for 'Saw'", why.Output);
        var delays = Workspace.Run("why", Shop, Plan, "--order", "B", "--json").Json["delays"].AsArray();
        Assert.Equal(
            [("work", 60), ("work", 120)], delays.Select(delay => ($"{delay["cause"]}", (int)delay["length"])));
        Assert.Contains("no order 'C'", Workspace.Run("why", Shop, Plan, "--order", "C").Messages);
    }

    [Fact]
    public void Replanning_keeps_what_has_begun_and_lists_what_moved()
    {
        Solve(Shop, "--output", Plan);
        workspace.Save("shop/breakdowns.csv", "machine,from,until\nMill,2027-03-01 09:00,2027-03-01 10:00\n");
        workspace.Save("shop/operations.csv", Export.Replace("B,10,Saw,1,Blue,", "Rush,10,Saw,1,Blue,") + "\n");
        workspace.Save("shop/settings.csv", "setting,value\nstart,2027-03-01 07:30\n");
        string[] replan = ["--replan", Plan, "--now", "2027-03-01 07:30"];
        var next = workspace.PathOf("next.json");

        var solved = Solve([Shop, "--output", next, .. replan]);

        Assert.EndsWith("Moved:\n  A #20: 2027-03-01 10:00, was 2027-03-01 09:00\n", solved.Output);
        Assert.Contains("no longer has 1 of the tasks", solved.Messages);
        var starts = JsonNode.Parse(File.ReadAllText(next))["tasks"].AsArray().Select(task => (int)task["start"]);
        Assert.Equal([60, 240, 180, 60], starts);
        Assert.Equal(0, Workspace.Run(["check", Shop, next, .. replan]).Code);
    }

    [Fact]
    public void No_schedule_is_explained_in_the_planners_words()
    {
        workspace.Save("shop/operations.csv", Export.Replace("Due Date", "Deadline"));

        var solved = Solve(Shop);

        Assert.Equal(3, solved.Code);
        Assert.All(["must end by 2027-03-01 11:00", "runs one task at a time"], words =>
            Assert.Contains(words, solved.Output));
    }

    [Theory]
    [InlineData("--replan needs --now", "--replan", "plan.json")]
    [InlineData("--move-cost needs --replan", "--move-cost", "1")]
    [InlineData("--now takes a date", "--now", "03/04/2027")]
    [InlineData("--column takes NAME=HEADING", "--column", "due")]
    [InlineData("reads only files", "--model", "jobshop")]
    public void A_bad_option_is_refused(string message, params string[] options)
    {
        var refused = Solve([Shop, .. options]);

        Assert.Equal(2, refused.Code);
        Assert.Contains(message, refused.Messages);
    }

    [Fact]
    public void A_result_never_replaces_one_of_a_folders_tables()
    {
        var operations = workspace.PathOf("shop/operations.csv");

        Assert.Equal((2, Export), (Solve(Shop, "--output", operations).Code, File.ReadAllText(operations)));
    }
}
