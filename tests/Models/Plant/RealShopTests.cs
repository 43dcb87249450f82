using static CpEngine.Models.Tests.PlantCases;

namespace CpEngine.Models.Tests;

/// <summary>The rules that real shops have and benchmarks lack.</summary>
public class RealShopTests
{
    static readonly PlantSetup[] FourHours = [new("a", "b", 4), new("b", "a", 4)];

    [Theory]
    [InlineData(true, 60)]
    [InlineData(false, 40)]
    public void A_setup_that_is_work_needs_open_time(bool isWork, int end) => Assert.Equal(end, Best(new(
        [new("press") { Shifts = [.. Days], Setups = [.. FourHours], SetupsAreWork = isWork }],
        tasks:
        [
            new("a", 8, "press") { Family = "a", Pauses = true },
            new("b", 8, "press") { Family = "b", Pauses = true },
        ],
        clock: Hourly)).Cost());

    [Fact]
    public void Setups_wait_for_their_crew()
    {
        PlantResource Press(string name) => new(name) { Setups = [new(null, "", 4)], SetupUses = ["setter"] };

        var plan = Best(new(
            [Press("left"), Press("right"), new("setter") { Capacity = 1, Breaks = [new(6, 7)] }],
            tasks: [new("a", 9, "left"), new("b", 1, "right")]));

        Assert.Equal(13, plan.Cost());
        Assert.Equal(new("left", "a", 0, 4), plan.Setups[0]);
        Assert.Equal(8, plan.Setups.Sum(setup => setup.End - setup.Start));
    }

    [Fact]
    public void A_task_pauses_while_its_crew_has_no_capacity() => Assert.Equal(34, Best(new(
        [
            new("crew")
            {
                Capacity = 0,
                CapacityChanges = [new(8, 1), new(16, 0), new(32, 1), new(40, 0)],
                IsFreedInPauses = true,
            },
        ],
        tasks: [new("job", 10, "crew") { Pauses = true }])).Cost());

    [Theory]
    [InlineData(true, 10)]
    [InlineData(false, 14)]
    public void A_paused_task_frees_its_crew_for_another(bool isFreed, int end) => Assert.Equal(end, Best(new(
        [new("saw") { Breaks = [new(3, 7)] }, new("crew") { Capacity = 1, IsFreedInPauses = isFreed }],
        tasks: [new("cut", 6, "saw", "crew") { Pauses = true, Start = 0 }, new("sweep", 4, "crew")])).Cost());

    [Fact]
    public void Speed_varies_over_time() =>
        Assert.Equal(16, Best(new([new("pump") { Speeds = [new(4, 0.5m)] }], tasks: [new("fill", 10, "pump")])).Cost());

    [Fact]
    public void A_slow_task_pauses_over_the_nights_and_pays_only_for_its_shifts()
    {
        var plan = Best(new(
            [new("pump") { Shifts = [.. Days], Speeds = [new(12, 0.5m)], Prices = [new(0, 0.25m)] }],
            tasks: [new("fill", 10, "pump") { Pauses = true }],
            clock: Hourly));

        Assert.Equal((8, 40), plan.Times("fill"));
        Assert.Equal(40 + (16 * 0.25m), plan.Cost());
    }

    [Fact]
    public void A_price_varies_over_time() => Assert.Equal(2, Best(new(
        [new("kiln") { Prices = [new(0, 5), new(3, 1)] }],
        [new("A") { Deadline = 6, Steps = [new("fire", 2, "kiln")] }],
        objective: new() { Price = 1 })).Cost());

    [Fact]
    public void An_oven_runs_batches()
    {
        var plan = Best(new(
            [new("oven") { BatchCapacity = 2 }],
            tasks: [new("a", 4, "oven"), new("b", 4, "oven"), new("c", 4, "oven")]));

        Assert.Equal(8, plan.Cost());
        Assert.All(plan.Tasks, task => Assert.Equal("oven", task.Machine));
    }

    [Fact]
    public void Work_in_progress_stays_where_it_is()
    {
        PlantMode[] either = [new(2, "fast"), new(9, "slow")];

        var plan = Best(new(
            [new("fast") { Breaks = [new(11, 12)] }, new("slow")],
            tasks:
            [
                new("done", [.. either]) { Start = 1, End = 7, Machine = "fast" },
                new("begun", 4, "fast") { Start = 8 },
                new("timed", [.. either]) { Start = 20 },
                new("placed", [.. either]) { Machine = "slow" },
            ],
            now: 10));

        Assert.Equal([(1, 7), (8, 13), (20, 22)], plan.Tasks[..3].Select(task => (task.Start, task.End)));
        Assert.Equal("slow", plan.Task("placed").Machine);
        Assert.InRange(plan.Task("placed").Start!.Value, 10, 13);
    }

    [Fact]
    public void A_material_waits_for_its_delivery() => Assert.Equal(9, Best(new(
        [new("resin") { Stock = 0.5m, Deliveries = [new(7, 1.25m)] }],
        tasks: [new("pour", 2) { Takes = [("resin", 1.75m)] }])).Cost());
}
