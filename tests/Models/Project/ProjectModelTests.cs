namespace CpEngine.Models.Tests;

public class ProjectModelTests
{
    static readonly SolveOptions OneWorker = new() { Workers = 1 };

    /// <summary>The longest path takes 7, but the second and third activities cannot share the first resource.</summary>
    static readonly ProjectProblem Example = new(
        [new(0, [0, 0], [1, 2, 3]), new(3, [2, 1], [4]), new(4, [3, 0], [5]), new(2, [1, 1], [5]), new(4, [2, 1], [5]), new(0, [9, 9], [])],
        capacities: [4, 1]);

    [Fact]
    public void The_example_is_proved_with_its_source_and_sink_in_place()
    {
        var model = new ProjectModel(Example);

        var schedule = model.Solve(OneWorker);

        Assert.Equal((SolveStatus.Optimal, 11), (schedule.Status, schedule.Objectives[0].Value));
        Assert.Equal((6, 11), (schedule.Tasks.Length, schedule.Tasks[^1].Start));
        Assert.Empty(model.Check(schedule));
    }

    [Fact]
    public void A_check_names_an_overloaded_resource_and_a_broken_precedence()
    {
        var model = new ProjectModel(Example);
        var schedule = model.Solve(OneWorker);

        var faults = model.Check(
            schedule with { Tasks = [.. schedule.Tasks.Select(task => task with { Start = 0, End = task.End - task.Start })] });

        Assert.Contains(faults, fault => fault.Contains("'R1'"));
        Assert.Contains(faults, fault => fault.Contains("before '2' ends"));
    }

    [Fact]
    public void An_activity_that_needs_more_than_there_is_is_named()
    {
        var model = new ProjectModel(new([new(1, [5], [])], [4], ["pour"]));

        Assert.Equal(SolveStatus.Infeasible, model.Solve(OneWorker).Status);
        Assert.Contains("'pour' needs 5 of R1", Assert.Single(model.FindConflict(OneWorker).Rules));
    }

    [Fact]
    public void An_empty_project_takes_no_time() => Assert.Equal(0, new ProjectModel(new([], [3])).Solve(OneWorker).Objectives[0].Value);
}
