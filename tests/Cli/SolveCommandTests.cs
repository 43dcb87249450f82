using static CpEngine.Cli.Tests.Workspace;

namespace CpEngine.Cli.Tests;

public sealed class SolveCommandTests : IDisposable
{
    readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    string Shop => files.Save("shop.txt", SmallShop);

    /// <summary>Far too hard to prove, so that only a limit or Ctrl+C ends its search.</summary>
    string HardShop => files.Save("hard.txt", Run("generate", "jobshop", "--jobs", "25", "--machines", "25").Output);

    [Fact]
    public void Json_lists_every_task_in_the_order_of_the_file()
    {
        var run = Run("solve", Shop, "--model", "jobshop", "--objective", "makespan", "--workers", "2", "--seed", "1", "--json");

        Assert.Equal((0, "optimal", 11, 11), (run.Code, (string)run.Json["status"], run.Value, (int)run.Json["objectives"][0]["bound"]));
        var tasks = run.Json["tasks"].AsArray();
        Assert.Equal(["0", "1", "2", "0", "2", "1", "1", "2"], tasks.Select(task => (string)task["machine"]));
        Assert.Equal([3, 2, 2, 2, 1, 4, 4, 3], tasks.Select(task => (int)task["end"] - (int)task["start"]));
    }

    [Fact]
    public void The_summary_is_coloured_and_fitted_only_on_a_screen()
    {
        var piped = Run(new MemoryTerminal(SmallShop), "solve", "-");
        var shown = Run(new MemoryTerminal { IsScreen = true }, "solve", Shop);

        Assert.StartsWith("standard input (jobshop, 8 tasks: optimal", piped.Output);
        Assert.Contains("\nmakespan 11\n", piped.Output);
        Assert.DoesNotContain('\e', piped.Output);
        Assert.Contains('\e', shown.Output);
        Assert.Equal(71, shown.Output.Split('\n').Single(line => line.Contains('└')).Length);
    }

    [Fact]
    public void Each_output_is_written_in_the_format_of_its_extension()
    {
        string[] names = ["plan.CSV", "plan.html", "plan.json", "plan.svg"];
        var run = Run(["solve", Shop, .. names.SelectMany(name => new[] { "--output", files.PathOf(name) })]);

        Assert.Equal(0, run.Code);
        Assert.Equal(["task", "<!DO", "{\n  ", "<svg"], names.Select(name => File.ReadAllText(files.PathOf(name))[..4]));
        Assert.Equal([.. names, "shop.txt"], files.FileNames);
    }

    [Theory]
    [InlineData("missing/plan.json", "its folder does not exist")]
    [InlineData("plan.pdf", ".json, .csv, .xlsx, .svg or .html")]
    [InlineData("folder.json", "it is a folder")]
    [InlineData("jobs.csv", "would overwrite the problem")]
    public void A_bad_output_is_refused_before_the_problem_is_even_read(string name, string cause)
    {
        Directory.CreateDirectory(files.PathOf("folder.json"));
        var problem = files.Save("jobs.csv", "damaged");

        var run = Run("solve", problem, "--output", files.PathOf(name));

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Messages);
        Assert.Equal("damaged", File.ReadAllText(problem));
    }

    [Theory]
    [InlineData("--time-limit takes a number of seconds", "--time-limit", "soon")]
    [InlineData("--time-limit takes a number of seconds", "--time-limit", "-1")]
    [InlineData("--time-limit takes a number of seconds", "--time-limit", "NaN")]
    [InlineData("--workers takes a whole number from 1", "--workers", "0")]
    [InlineData("qualification or plant, not 'shop'", "--model", "shop")]
    [InlineData("no objective 'flow'. It has makespan", "--objective", "flow")]
    [InlineData("given twice", "--objective", "makespan,makespan")]
    [InlineData("The jobshop model has no use for --rules", "--rules", "2")]
    [InlineData("There is no file 'nowhere.json'", "--start", "nowhere.json")]
    [InlineData("--time-zone takes the name of a zone", "--time-zone", "Mars/Olympus")]
    public void A_bad_option_gets_one_line(string expected, string option, string value)
    {
        var run = Run("solve", Shop, option, value);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(expected, Assert.Single(run.Messages.TrimEnd().Split('\n')));
    }

    [Fact]
    public void A_damaged_file_gets_one_line_with_its_place()
    {
        var run = Run("solve", files.Save("cut.txt", "2 2\n0 3 1 2\n1 x 0 1\n"), "--model", "jobshop");

        Assert.Equal(2, run.Code);
        Assert.Matches(@"^error: .*cut\.txt.*\b3\b[^\n]*\n$", run.Messages);
    }

    [Fact]
    public void No_schedule_in_time_has_its_own_exit_code()
    {
        var run = Run("solve", Shop, "--time-limit", "0", "--json");

        Assert.Equal((4, "unknown", "timeLimit"), (run.Code, (string)run.Json["status"], (string)run.Json["stopReason"]));
        Assert.Empty(run.Json["tasks"].AsArray());
    }

    [Fact]
    public void A_search_that_ends_early_to_leave_time_for_writing_has_met_its_time_limit()
    {
        var problem = files.Save("large.txt", Run("generate", "jobshop", "--jobs", "100", "--machines", "100").Output);

        var run = Run("solve", problem, "--time-limit", "1", "--workers", "1", "--json");

        Assert.Equal("timeLimit", (string)run.Json["stopReason"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ctrl_C_stops_the_search_and_still_saves_the_best_schedule(bool isScreen)
    {
        var (problem, plan) = (HardShop, files.PathOf("plan.json"));

        var run = Run(
            new MemoryTerminal { IsScreen = isScreen, InterruptAt = "gap" }, "solve", problem, "--workers", "1", "--json", "-o", plan);

        Assert.Equal((0, "feasible", "cancelled"), (run.Code, (string)run.Json["status"], (string)run.Json["stopReason"]));
        Assert.Matches(@"\d s +makespan \d+ \(bound \d+, gap [\d.]+%\)", run.Messages);
        Assert.Equal(isScreen, run.Messages.Contains('\r'));
        Assert.Equal($"valid, makespan {run.Value}\n", Run("check", problem, plan).Output);
    }

    [Fact]
    public void An_invalid_start_is_reported_and_the_optimum_still_found()
    {
        var start = files.Save(
            "start.json", """{ "tasks": [{ "name": "1 #1", "start": 4, "end": 7 }, { "name": "9 #9", "start": 0, "end": 1 }] }""");

        var run = Run("solve", Shop, "--start", start, "--json");

        Assert.Equal((0, 11), (run.Code, run.Value));
        Assert.Contains("The problem has no task '9 #9'.", run.Messages);
    }

    [Fact]
    public void A_start_is_not_overwritten_when_no_schedule_is_found()
    {
        const string partial = """{ "tasks": [{ "name": "1 #1", "start": 4, "end": 7 }] }""";
        var plan = files.Save("plan.json", partial);

        Assert.Equal(4, Run("solve", Shop, "--start", plan, "--output", plan, "--time-limit", "0").Code);
        Assert.Equal(partial, File.ReadAllText(plan));
    }

    [Fact]
    public void Statistics_stay_out_of_the_result()
    {
        var run = Run("solve", Shop, "--stats", "--json");

        Assert.Equal(11, run.Value);
        Assert.Contains("conflicts", run.Messages);
    }

    [Theory]
    [InlineData("job,duration,due\na,1:30,0:20\n", "single")]
    [InlineData("job,category,duration,due\na,red,1:30,0:20\n", "batching")]
    public void Tardiness_comes_back_as_a_duration(string table, string model) =>
        Assert.Contains("\ntardiness 1:10\n", Run(new MemoryTerminal(table), "solve", "-", "-m", model, "--objective", "tardiness").Output);

    [Fact]
    public void Durations_come_back_as_durations()
    {
        var problem = files.Save("shop.csv", "job,machine,duration\nGear,Saw,1:30\nGear,Drill,0:45\n");

        var run = Run("solve", problem, "--json", "-o", files.PathOf("plan.csv"));

        Assert.Equal("2:15", (string)run.Json["objectives"][0]["valueText"]);
        Assert.Equal("Gear #2,Gear,Drill,1:30,2:15,0:45", File.ReadAllLines(files.PathOf("plan.csv"))[2]);
    }
}
