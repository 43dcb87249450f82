using System.Text.Json.Nodes;
using CpEngine.Cli.Tests;
using static CpEngine.Cli.Tests.Workspace;

namespace CpEngine.Cluster.Tests;

[Collection(nameof(TestNode))]
public sealed class ToolTests(TestNode node) : IDisposable
{
    readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_conflict_is_explained_in_the_notation_of_the_file_to_one_who_has_only_the_id()
    {
        var problem = files.Save("jobs.csv", """
            job,category,duration,deadline
            paint,red,2:30,2027-03-01 12:00
            dry,blue,2:00,2027-03-01 12:15
            """);
        string[] solve = ["solve", problem, "--origin", "2027-03-01 08:00", "--time-zone", "Europe/Paris"];

        var id = OnCluster([.. solve, "--detach"]).Output.Trim();
        var (fetched, local) = (OnCluster("job", "result", id, "--json"), Run([.. solve, "--json"]));
        var status = OnCluster("job", "cancel", id, "--json").Json;

        Assert.Equal((3, Timeless(local)), (fetched.Code, Timeless(fetched)));
        Assert.Equal(("finished", "infeasible"), ((string)status["state"], (string)status["status"]));
    }

    [Fact]
    public void A_documented_search_and_a_saved_model_give_what_they_give_here()
    {
        var (jobs, model) =
            (files.Save("jobs.csv", "job,duration,release\na,2.5,1\nb,3,0\nc,1,4\n"), files.PathOf("jobs.cpm"));
        string[] solve = ["solve", jobs, "--model", "single", "--search", "documented", "--json"];

        Assert.Equal(Timeless(Run([.. solve, "--save-model", model])), Timeless(OnCluster(solve)));
        Assert.Equal(Run("solve", model, "--json").Value, OnCluster("solve", model, "--json").Value);
    }

    [Theory]
    [InlineData("needs mutual TLS", "node", "--listen", "192.0.2.1:30000")]
    [InlineData("needs mutual TLS", "node", "--listen", "0.0.0.0:30000")]
    [InlineData("needs mutual TLS", "node", "--listen", "[::]:30000", "--advertise", "::1")]
    [InlineData("not an address with a port", "node", "--listen", "127.0.0.1")]
    [InlineData("Redis is named as HOST:PORT", "node", "--redis", "redis://127.0.0.1")]
    [InlineData("--authority needs --certificate", "node", "--authority", "ca.pem")]
    [InlineData("--detach needs --cluster", "solve", "shop.txt", "--detach")]
    [InlineData("no result yet", "solve", "shop.txt", "--cluster", "127.0.0.1:1", "--detach", "--json")]
    [InlineData("Name a node with --cluster", "job", "list")]
    public void A_wrong_command_line_is_refused_before_anything_is_opened(string expected, params string[] args)
    {
        var run = Run(args);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(expected, run.Messages);
    }

    [Fact]
    public void A_port_that_a_node_has_is_not_shared()
    {
        var run = Run("node", "--listen", node.Address);

        Assert.Equal(2, run.Code);
        Assert.Contains($"cannot listen on {node.Address}", run.Messages);
    }

    static string Timeless(Outcome run)
    {
        var json = (JsonObject)run.Json;
        Assert.True(json.Remove("seconds"));
        json.Remove("history");
        return json.ToJsonString();
    }

    Outcome OnCluster(params string[] args) => Run([.. args, "--cluster", node.Address]);
}
