using static CpEngine.Models.Tests.PlantCases;

namespace CpEngine.Models.Tests;

public class PlantCheckTests
{
    static readonly PlantModel Example = new(PlantModelTests.Example);
    static readonly Schedule Plan = Best(PlantModelTests.Example);

    static Schedule Bare(params (string Name, int Start, int End)[] tasks) =>
        new() { Tasks = [.. tasks.Select(task => new ScheduledTask(task.Name, task.Start, task.End))] };

    static string Faults(PlantProblem problem, params (string Name, int Start, int End)[] tasks) =>
        string.Join(' ', new PlantModel(problem).Check(Bare(tasks)));

    [Fact]
    public void Times_alone_are_enough_where_they_tell_the_modes_apart() =>
        Assert.Empty(Example.Check(Bare(("cut", 0, 1460), ("bend", 1475, 1515))));

    [Theory]
    [InlineData(0, 500, 1500, 1560, "Task 'cut' runs from 0 to 500, but 'saw' is closed at 499.")]
    [InlineData(0, 1450, 1500, 1560, "Task 'cut' runs from 0 to 1450, but should end at 1460.")]
    [InlineData(0, 1460, 1470, 1530, "Task 'bend' starts at 1470, which is not at least 15 after 'cut' ends at 1460.")]
    [InlineData(0, 1460, 100, 140, "The load on 'crew' is 3 at 100, above its capacity of 2.")]
    [InlineData(0, 1460, 2, 62,
        "The setup of 'press' for 'bend' takes 5, which does not fit between 0 and the task's start at 2.")]
    public void A_broken_rule_is_named(int cut, int cutEnd, int bend, int bendEnd, string fault) =>
        Assert.Contains(fault, Example.Check(Bare(("cut", cut, cutEnd), ("bend", bend, bendEnd))));

    [Fact]
    public void A_task_that_holds_or_is_done_gets_a_mode_that_can_explain_its_times()
    {
        PlantResource[] machines = [new("old"), new("new")];
        PlantTask task = new("a", new PlantMode(9, "old"), new(2, "new"));

        Assert.Empty(Faults(new(machines, tasks: [task with { Holds = true }]), ("a", 0, 5)));
        Assert.Empty(Faults(new(machines, tasks: [task with { Start = 0, End = 5, Machine = "new" }]), ("a", 0, 5)));
    }

    [Fact]
    public void Each_kind_of_resource_has_its_own_fault()
    {
        static PlantProblem Shared(PlantResource resource, string family = null) =>
            new([resource], tasks: [new("a", 2, "r"), new("b", 2, "r") { Family = family }]);

        (string, int, int)[] together = [("a", 0, 2), ("b", 0, 2)];

        Assert.Equal("Tasks 'a' and 'b' overlap on machine 'r' at 0.", Faults(Shared(new("r")), together));
        Assert.Equal(
            "The tasks use 2 of 'r', above its budget of 1.5.", Faults(Shared(new("r") { Budget = 1.5m }), together));
        Assert.Equal(
            "The batch in 'r' at 0 has a size of 2, above its room for 1.",
            Faults(Shared(new("r") { BatchCapacity = 1 }), together));
        Assert.Equal(
            "Tasks 'a' and 'b' share a batch in 'r', but not a family.",
            Faults(Shared(new("r") { BatchCapacity = 2 }, "red"), together));
        Assert.Equal(
            "Tasks 'a' and 'b' overlap in 'r', but not as one batch, at 1.",
            Faults(Shared(new("r") { BatchCapacity = 2 }), ("a", 0, 2), ("b", 1, 3)));
        Assert.Equal(
            "The stock of 'r' falls to -1 at 3.",
            Faults(new([new("r") { Stock = 0 }], tasks: [new("a", 1) { Takes = ["r"] }]), ("a", 3, 4)));
    }

    [Fact]
    public void Jobs_keep_their_order_and_are_left_out_only_whole()
    {
        PlantTask[] route = [new("cut", 1, "saw"), new("bend", 1, "press")];
        var line = new PlantProblem(
            [new("saw"), new("press")],
            [new("A") { Steps = [.. route] }, new("B") { Steps = [.. route], RejectionCost = 1 }],
            sameOrder: [["saw", "press"]]);

        Assert.Equal(
            "Job 'A' comes before 'B' on 'saw', but after it on 'press'.",
            Faults(line, ("A cut", 0, 1), ("B cut", 1, 2), ("B bend", 2, 3), ("A bend", 3, 4)));
        Assert.Equal(
            "Task 'B bend' is left out, but the rest of job 'B' is not.",
            Faults(line, ("A cut", 0, 1), ("B cut", 1, 2), ("A bend", 3, 4)));
    }

    [Fact]
    public void What_a_schedule_says_of_itself_is_checked()
    {
        var (cut, bend) = (Plan.Tasks[0], Plan.Tasks[1]);
        (Schedule Schedule, string Fault)[] lies =
        [
            (Plan with { Tasks = [cut, bend with { Mode = 2 }] }, "has no mode 2"),
            (Plan with { Tasks = [cut, bend with { Mode = 0 }] }, "Mode 0 of task 'bend' does not run on"),
            (Plan with { Tasks = [cut with { Stretches = [new(0, 1460)] }, bend] }, "stretches"),
            (Plan with { Objectives = [new("cost", 34, null)] }, "The cost is 35, not 34."),
            (Plan with { Jobs = [Plan.Jobs[0] with { End = 1500 }] }, "job 'A'"),
            (Plan with { Setups = [Plan.Setups[0] with { Start = 1474 }] }, "setups that are listed for 'press'"),
            (Plan with { ClosedTimes = [new("saw", 0, 1)] }, "closed times"),
            (Plan with { Stocks = [new("steel", [new(0, 5)])] }, "levels that are listed for 'steel'"),
            (Plan with { Resources = [Plan.Resources[0] with { Load = [new(0, 0)] }] },
                "load that is listed for 'crew'"),
        ];

        Assert.All(lies, lie => Assert.Contains(lie.Fault, Assert.Single(Example.Check(lie.Schedule))));
    }
}
