using System.Text.Json.Nodes;
using static CpEngine.Cli.Tests.Workspace;

namespace CpEngine.Cli.Tests;

public sealed class CheckCommandTests : IDisposable
{
    readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void An_edited_schedule_fails_with_what_it_breaks()
    {
        var run = CheckAfter(plan => (plan["tasks"][1]["start"], plan["tasks"][1]["end"]) = (0, 2));

        Assert.Equal(1, run.Code);
        Assert.Contains("Task '1 #2' starts at 0, before '1 #1' ends at", run.Output);
    }

    [Fact]
    public void A_false_value_fails()
    {
        var run = CheckAfter(plan => plan["objectives"][0]["value"] = 10);

        Assert.Equal((1, "invalid, with 1 fault:\n  The makespan is 11, not 10.\n"), (run.Code, run.Output));
    }

    [Fact]
    public void A_later_format_version_is_bad_input()
    {
        var run = CheckAfter(plan => plan["version"] = 2);

        Assert.Equal(2, run.Code);
        Assert.Contains("format version 2", run.Messages);
    }

    [Fact]
    public void Bare_starts_and_ends_from_another_program_are_enough()
    {
        var problem = files.Save("shop.txt", "1 2\n0 3 1 2\n");
        var plan = files.Save("plan.json", """{ "tasks": [{ "start": 0, "end": 3 }, { "start": 3, "end": 5, "machine": 1 }] }""");

        Assert.Equal(new Outcome(0, "valid\n", ""), Run("check", problem, plan, "--model", "jobshop"));
    }

    Outcome CheckAfter(Action<JsonNode> edit)
    {
        var problem = files.Save("shop.txt", SmallShop);
        var plan = Run("solve", problem, "--json").Json;
        edit(plan);
        return Run("check", problem, files.Save("plan.json", plan.ToJsonString()));
    }
}
