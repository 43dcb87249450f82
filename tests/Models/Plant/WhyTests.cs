using static CpEngine.Models.Tests.PlantCases;

namespace CpEngine.Models.Tests;

public class WhyTests
{
    [Fact]
    public void A_late_order_is_traced_through_its_material_shift_machine_setup_crew_and_steps()
    {
        var model = new PlantModel(new(
            [
                new("saw") { Breaks = [new(4, 6)] },
                new("press") { Setups = [new("blue", "red", 2)] },
                new("crew") { Capacity = 1 },
                new("steel") { Stock = 0, Deliveries = [new(3, 1)] },
            ],
            [new("A") { Due = 5 }, new("B") { Due = 99 }],
            [
                new("cut", 2, "saw") { Job = "A", Takes = ["steel"], Pauses = true },
                new("bend", 3, "press", "crew") { Job = "A", Family = "red" },
                new("stamp", 10, "press") { Job = "B", Family = "blue", Start = 0 },
                new("sweep", 4, "crew") { Start = 10 },
            ],
            [new("cut", "bend") { Min = 1 }]));
        model.Model.Add(model["cut"].Start <= 3);

        var delays = model.ExplainDelays(model.Solve(OneWorker));

        Assert.Equal(
            [
                "'cut' waits 3 for 'steel', which is short until 3",
                "'cut' works for 2, until 7",
                "'cut' waits 2 while 'saw' is closed",
                "'bend' waits 1 after 'cut'",
                "'bend' waits 2 for 'press', which runs 'stamp'",
                "'bend' waits 2 for 'crew', of which too little is free",
                "'bend' waits 2 while 'press' is set up",
                "'bend' works for 3, until 17",
            ],
            delays.Select(delay => delay.ToString()));
        Assert.Equal(
            ("A", "cut", DelayCause.Material, "steel"),
            (delays[0].Job, delays[0].Task, delays[0].Cause, delays[0].Subject));
    }

    [Fact]
    public void The_end_of_a_shift_that_is_too_short_counts_as_the_shift()
    {
        var model = new PlantModel(new(
            [new("saw") { Shifts = [.. Days] }],
            [new("A") { Release = 13.5m, Due = 14, Steps = [new("cut", 3, "saw")] }],
            clock: Hourly));

        Assert.Equal(
            ["'A cut' waits 18 h 30 min while 'saw' is closed", "'A cut' works for 3 h, until 2027-03-02 11:00"],
            model.ExplainDelays(model.Solve(OneWorker), "A").Select(delay => delay.ToString()));
    }

    [Fact]
    public void A_conflict_is_in_the_planner_s_words()
    {
        var model = new PlantModel(new(
            [new("saw") { Shifts = [.. Days] }, new("press")],
            [
                new("A")
                {
                    Release = Monday.AddHours(14),
                    Deadline = Monday.AddHours(24),
                    Steps = [new("cut", 3, "saw") { Pauses = true }, new("bend", 1, "press")],
                },
            ],
            links: [new("A cut", "A bend") { Min = 0.5m }],
            clock: Hourly));

        var diagnosis = model.Diagnose(OneWorker);

        Assert.Equal(SolveStatus.Infeasible, diagnosis.Status);
        Assert.Superset(
            new HashSet<string>
            {
                "'A cut' takes 3 h, in the open time of 'saw'",
                "job 'A' is released at 2027-03-01 14:00",
                "job 'A' must end by 2027-03-02 00:00",
            },
            diagnosis.Conflict.Rules.ToHashSet());
    }

    [Fact]
    public void A_conflict_names_the_machine_the_pin_and_the_time_now()
    {
        var model = new PlantModel(new(
            [new("saw")],
            [new("A") { Deadline = 9, Steps = [new("cut", 3, "saw")] }],
            [new("service", 2, "saw") { Start = 6 }],
            now: 4));

        Assert.Equal(
            [
                "'service' is pinned to t6",
                "'saw' runs one task at a time",
                "nothing new starts before now, t4",
                "job 'A' must end by t9",
            ],
            model.FindConflict(OneWorker, time => $"t{time}").Rules.ToArray());
    }

    [Fact]
    public void A_diagnosis_tells_a_schedule_from_a_search_that_was_stopped()
    {
        var model = new PlantModel(PlantModelTests.Example);

        var (feasible, stopped) = (model.Diagnose(OneWorker), model.Diagnose(OneWorker, null, new(canceled: true)));

        Assert.Equal((SolveStatus.Feasible, null), (feasible.Status, feasible.Conflict));
        Assert.Empty(model.Check(feasible));
        Assert.Equal((SolveStatus.Unknown, StopReason.Cancelled), (stopped.Status, stopped.StopReason));
    }

    [Fact]
    public void A_search_log_is_in_the_problem_s_units()
    {
        var log = new StringWriter();

        new PlantModel(new([new("saw")], tasks: [new("cut", 1.5m, "saw")])).Solve(OneWorker, new SearchLog(log));

        Assert.Matches(@"\d\.\d{3} s  cost 1\.5, bound 1\.5, gap 0\.0%", log.ToString());
    }
}
