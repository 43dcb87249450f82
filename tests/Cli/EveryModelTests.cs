using System.Text.Json.Nodes;
using System.Xml.Linq;
using static CpEngine.Cli.Tests.Workspace;

namespace CpEngine.Cli.Tests;

/// <summary>Takes each model from a file to a chart, then checks the saved result and resumes from it.</summary>
public sealed class EveryModelTests : IDisposable
{
    readonly Workspace files = new();

    public static TheoryData<string, string, decimal> Problems => new()
    {
        { "jobshop", SmallShop, 11 },
        { "openshop", "2 3\n3 2 7\n1 4 5\n", 12 },
        { "flexible", "2 2\n2 2 1 3 2 5 1 2 2\n1 2 1 4 2 2\n", 5 },
        { "project", "4 1\n3\n0 0 2 2 3\n2 2 1 4\n3 2 1 4\n0 0 0\n", 5 },
        { "single", File.ReadAllText(Example("bottleneck.csv")), 31 },
        { "deadlines", "job,duration,deadline,profit\na,2,2,20\nb,2,3,20.5\nc,1,4,1\n", 21.5m },
        { "batching", File.ReadAllText(Example("fifty-jobs.csv")), 102.753m },
        { "capacity", "NOP: 3\nNINT: 2\n0 2 2\n2 1000 1\n1 2 2\n2 2 2\n3 2 2\n", 2 },
        { "qualification", File.ReadAllText(Example("qualification.txt")), 114 },
    };

    public void Dispose() => files.Dispose();

    [Theory]
    [MemberData(nameof(Problems))]
    public void A_problem_is_solved_charted_checked_and_resumed(string model, string content, decimal optimum)
    {
        var (problem, plan, chart) = (files.Save("problem", content), files.PathOf("plan.json"), files.PathOf("plan.svg"));

        var solved = Run("solve", problem, "--model", model, "--json", "-o", plan, "-o", chart);
        var resumed = Run("solve", problem, "--start", plan, "--time-limit", "0", "--json", "--quiet");

        Assert.Equal((0, "optimal", optimum), (solved.Code, (string)solved.Json["status"], solved.Value));
        var tooltips = XDocument.Load(chart).Descendants().Where(element => element.Name.LocalName == "title").Select(title => title.Value);
        Assert.Equal(
            solved.Json["tasks"].AsArray().Count(task => task["start"] is not null), tooltips.Count(tip => tip.Contains("start ")));
        Assert.StartsWith("valid, ", Run("check", problem, plan).Output);
        Assert.Equal((0, optimum, ""), (resumed.Code, resumed.Value, resumed.Messages));
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void Starting_everything_at_once_fails_the_check_but_not_a_solve(string model, string content, decimal optimum)
    {
        var problem = files.Save("problem", content);
        var plan = Run("solve", problem, "--model", model, "--json").Json;
        foreach (var task in plan["tasks"].AsArray().Where(task => task["start"] is not null))
        {
            (task["start"], task["end"]) = (0, (decimal)task["end"] - (decimal)task["start"]);
        }

        var broken = files.Save("broken.json", new JsonObject { ["tasks"] = plan["tasks"].DeepClone() }.ToJsonString());
        var resumed = Run("solve", problem, "--model", model, "--start", broken, "--json");

        Assert.Equal(1, Run("check", problem, broken, "--model", model).Code);
        Assert.Equal(optimum, resumed.Value);
        Assert.Contains("is not a valid schedule", resumed.Messages);
    }

    [Fact]
    public void An_infeasible_problem_names_the_jobs_and_deadlines_at_fault_in_its_own_notation()
    {
        var problem = files.Save("jobs.csv", """
            job,category,duration,deadline
            paint,red,2:30,2027-03-01 12:00
            dry,blue,2:00,2027-03-01 12:15
            pack,blue,0:30,2027-03-01 17:00
            """);

        var run = Run("solve", problem, "--origin", "2027-03-01 08:00", "--json");

        Assert.Equal((3, true), (run.Code, (bool)run.Json["conflict"]["isMinimal"]));
        Assert.Equal(
            [
                "paint ends by 2027-03-01 12:00",
                "dry ends by 2027-03-01 12:15",
                "jobs of different categories do not overlap",
                "nothing starts before 2027-03-01 08:00",
            ],
            run.Json["conflict"]["rules"].AsArray().Select(rule => (string)rule));
    }
}
