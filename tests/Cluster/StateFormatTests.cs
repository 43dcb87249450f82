using System.Text;
using CpEngine.Cluster.Jobs;
using CpEngine.Cluster.Queueing;
using CpEngine.Cluster.Storage;
using CpEngine.Cluster.Travel;
using CpEngine.Models;

namespace CpEngine.Cluster.Tests;

/// <summary>The files of format-1 are what a node of the first release left in Redis. They never change.</summary>
public sealed class StateFormatTests
{
    [Fact]
    public void A_job_of_format_1_goes_on_from_its_solution_but_not_from_another_builds_bounds()
    {
        var (spec, stored) = (Frozen<JobSpec>("spec"), Frozen<JobRecord>("record"));

        var resumed = new Referee(spec, []).Merge(stored, standing: null, source: "");

        Assert.Equal([new("d7e6d1ee04d20c65", "Lyon", 2)], Frozen<QueueState>("tickets").Tickets);
        Assert.Equal(TimeSpan.FromSeconds(600), spec.Settings.TimeLimit);
        Assert.Equal(225, Assert.IsType<JobShopModel>(spec.Rebuild()).Problem.TaskCount);
        Assert.Equal(stored.Best, resumed.Best);
        Assert.Equal((SolveStatus.Feasible, stored.Scores[0].Value), (resumed.Status, resumed.Scores[0].Value));
        Assert.True(resumed.Scores[0].Bound < stored.Scores[0].Bound);
    }

    [Fact]
    public void A_job_that_was_ending_on_another_builds_proof_is_not_called_complete_without_it()
    {
        var ending = Frozen<JobRecord>("record") with { Status = SolveStatus.Optimal, Stop = StopReason.Completed };

        var resumed = new Referee(Frozen<JobSpec>("spec"), []).Merge(ending, standing: null, source: "");

        Assert.Equal((SolveStatus.Feasible, null), (resumed.Status, resumed.Stop));
    }

    [Theory]
    [InlineData("""{"format":2,"state":7}""", "in format 2")]
    [InlineData("""{"format":1,"state":{"tick""", "damaged")]
    public void A_later_format_or_damage_is_named(string stored, string expected) => Assert.Contains(
        expected, Assert.Throws<Refusal>(
            () => StateFormat.Read<QueueState>(Encoding.UTF8.GetBytes(stored), "the queue")).Message);

    static T Frozen<T>(string name) =>
        StateFormat.Read<T>(File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "format-1", $"{name}.json")), name);
}
