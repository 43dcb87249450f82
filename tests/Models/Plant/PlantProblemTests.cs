using static CpEngine.Models.Tests.PlantCases;

namespace CpEngine.Models.Tests;

public class PlantProblemTests
{
    static readonly PlantResource Saw = new("saw");
    static readonly PlantTask Cut = new("cut", 3, "saw");
    static readonly PlantTask Trim = new("trim", 3, "saw");

    static readonly Dictionary<string, Func<PlantProblem>> Mistakes = new()
    {
        ["Task 'cut' uses an unknown resource, 'saw'."] = () => new([], tasks: [Cut]),
        ["Task 'cut' has an unknown job, 'A'."] = () => With(Cut with { Job = "A" }),
        ["Job 'A' has the step 'cut', which names 'B' as its job."] =
            () => new([Saw], [new("A") { Steps = [Cut with { Job = "B" }] }]),
        ["Resource 'saw' has two first setups for 'red'."] = () => new(
            [Saw with { Setups = [new(null, "red", 0), new(null, "red", 2)] }], tasks: [Cut with { Family = "red" }]),
        ["Task 'cut' has no mode."] = () => With(new PlantTask("cut")),
        ["Task 'cut' has a negative duration, -1."] = () => With(new PlantTask("cut", -1)),
        ["Task 'cut' uses 'saw' twice."] = () => With(new PlantTask("cut", 1, "saw", "saw")),
        ["Task 'cut' uses 2 of 'saw', which has no capacity and so is one machine."] =
            () => With(new PlantTask("cut", 1, ("saw", 2))),
        ["Task 'cut' takes 'saw', which has no stock."] = () => With(Cut with { Takes = ["saw"] }),
        ["Task 'cut' has a duration of 01:00:00, so the plant needs a clock."] =
            () => With(new PlantTask("cut", TimeSpan.FromHours(1))),
        ["Task 'cut' has the date 2027-03-01 00:00:00 as its duration, which must be a length of time."] =
            () => With(new PlantTask("cut", Monday)),
        ["Task 'cut' has a duration of 00:20:00, which the clock's unit of 01:00:00 cannot hold. "
            + "Round it, or use a finer unit."] =
            () => new([], tasks: [new("cut", TimeSpan.FromMinutes(20))], clock: Hourly),
        ["Task 'cut' fits in no shift: it takes 9 h, and the longest open time of 'saw' is 8 h. "
            + "Let it pause, or lengthen a shift."] =
            () => new([Saw with { Shifts = [.. Days] }], tasks: [new("cut", 9, "saw")], clock: Hourly),
        ["Task 'cut' fits in no shift: it takes 1 h, more than all the open time of 'saw' and 'watch'."] = () => new(
            [
                Saw with { Shifts = [.. Days] },
                new("watch") { Shifts = [.. WeeklyShift.Weekdays(new(22, 0), new(6, 0))] },
            ],
            tasks: [new("cut", 1, "saw", "watch") { Pauses = true }],
            clock: Hourly),
        ["Task 'cut' has an end but no start."] = () => With(Cut with { End = 3 }),
        ["Task 'cut' is pinned to an unknown machine, 'axe'."] = () => With(Cut with { Machine = "axe" }),
        ["Task 'trim' is running on 'saw' now, and so is 'cut'."] =
            () => new([Saw], tasks: [Cut with { Start = 0 }, Trim with { Start = 1 }], now: 2),
        ["The task name 'cut' is used twice."] = () => With(Cut, Cut),
        ["The links form a cycle: 'cut' -> 'trim' -> 'cut'."] =
            () => new([Saw], tasks: [Cut, Trim], links: [new("cut", "trim"), new("trim", "cut")]),
        ["The link from 'cut' to 'bend' names an unknown task, 'bend'."] =
            () => new([Saw], tasks: [Cut], links: [new("cut", "bend")]),
        ["The link from 'cut' to 'trim' has a maximum of 1, below its minimum of 2."] =
            () => new([Saw], tasks: [Cut, Trim], links: [new("cut", "trim") { Min = 2, Max = 1 }]),
        ["Job 'A' has no task."] = () => new([], [new("A")]),
        ["Job 'A' has a negative weight, -1."] = () => new([Saw], [new("A") { Weight = -1, Steps = [Cut] }]),
        ["Resource 'saw' may have only one of a capacity, a batch capacity, a budget and a stock."] =
            () => new([Saw with { Capacity = 1, Stock = 1 }]),
        ["Resource 'saw' has a break from 5 to 4, which ends before it starts."] =
            () => new([Saw with { Breaks = [new(5, 4)] }]),
        ["Resource 'saw' has weekly shifts, so the plant needs a clock."] =
            () => new([Saw with { Shifts = [.. Days] }]),
        ["Resource 'saw' has setups, which only a machine can have."] =
            () => new([Saw with { Capacity = 2, Setups = [new("a", "b", 1)] }]),
        ["Machine 'saw' keeps the jobs in one order, but job 'A' has both 'A cut' and 'A trim' on it."] =
            () => new([Saw], [new("A") { Steps = [Cut, Trim] }], sameOrder: [["saw"]]),
        ["The objective has a negative weight on setup, -1."] = () => new([], objective: new() { Setup = -1 }),
    };

    static PlantProblem With(params PlantTask[] tasks) => new([Saw], tasks: tasks);

    [Fact]
    public void Mistakes_are_refused_in_the_user_s_names() => Assert.All(
        Mistakes, mistake => Assert.Equal(mistake.Key, Assert.Throws<InvalidProblemException>(mistake.Value).Message));

    [Fact]
    public void A_refusal_says_where_the_mistake_stands()
    {
        var error = Assert.Throws<InvalidProblemException>(() => With(Cut, Trim with { Job = "A" }));

        Assert.Equal(("tasks", 1), (error.ParamName, error.Index));
    }

    [Fact]
    public void A_problem_can_be_made_again_from_its_own_lists()
    {
        var problem = new PlantProblem([Saw], [new("A") { Steps = [Cut, Trim] }]);

        var again = new PlantProblem(problem.Resources, problem.Jobs, problem.Tasks, problem.Links, problem.Objective);

        Assert.Equal(["A cut", "A trim"], again.Tasks.Select(task => task.Name));
        Assert.Equal(new("A cut", "A trim"), Assert.Single(again.Links));
    }

    [Fact]
    public void A_night_shift_is_an_hour_shorter_when_the_clocks_go_forward()
    {
        var berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        var saturday = new DateTime(2027, 3, 27);
        var problem = new PlantProblem(
            [Saw with { Shifts = [new(DayOfWeek.Saturday, new(22, 0), new(6, 0))] }],
            tasks: [new("cut", TimeSpan.FromHours(8), "saw") { Pauses = true }],
            clock: new(new(saturday, TimeSpan.FromHours(1)), TimeSpan.FromMinutes(1), berlin));

        Assert.Equal(saturday.AddDays(7).AddHours(23), problem.ToDateTime(Best(problem).Cost()!.Value).DateTime);
    }

    [Fact]
    public void A_mode_whose_resources_are_never_open_together_is_passed_over()
    {
        PlantResource[] resources =
        [
            Saw with { Shifts = [.. WeeklyShift.Weekdays(new(8, 0), new(16, 0))] },
            new("night crew") { Capacity = 1, Shifts = [.. WeeklyShift.Weekdays(new(18, 0), new(22, 0))] },
        ];
        PlantTask task = new("cut", new PlantMode(1, "saw", "night crew"), new(3, "saw"));

        Assert.Equal(11, Best(new(resources, tasks: [task], clock: Hourly)).Cost());
    }

    [Fact]
    public void An_empty_plant_costs_nothing() => Assert.Equal(0, Best(new([])).Cost());
}
