using static CpEngine.Models.Tests.PlantCases;

namespace CpEngine.Models.Tests;

public class PlantModelTests
{
    internal static readonly PlantProblem Example = new(
        resources:
        [
            new("saw") { Breaks = [new(480, 1440)] },
            new("press") { Setups = [new("red", "blue", 30), new("blue", "red", 10), new(null, "red", 5)] },
            new("crew") { Capacity = 2 },
            new("money") { Budget = 30 },
            new("steel") { Stock = 5 },
        ],
        jobs: [new("A") { Due = 1500, Weight = 2 }],
        tasks:
        [
            new("cut", 500, "saw", "crew") { Job = "A", Pauses = true, Takes = [("steel", 2)] },
            new("bend", new PlantMode(60, "press"), new(40, "press", ("crew", 2), ("money", 7)))
                { Job = "A", Family = "red" },
        ],
        links: [new("cut", "bend") { Min = 15 }],
        objective: new() { Tardiness = 1, Setup = 1 });

    [Fact]
    public void The_example_costs_35_and_its_schedule_holds_what_a_chart_needs()
    {
        var plan = Best(Example);

        Assert.Equal(35, plan.Cost());
        Assert.Equal([new(0, 480), new(1440, 1460)], plan.Task("cut").Stretches.ToArray());
        Assert.Equal((1475, 1515), plan.Times("bend"));
        Assert.Equal((1, "press", 5), (plan.Task("bend").Mode, plan.Task("bend").Machine, plan.Task("bend").Setup));
        Assert.Equal(["press", "crew", "money"], plan.Task("bend").Resources.ToArray());
        Assert.Equal(new("press", "bend", 1470, 1475), Assert.Single(plan.Setups));
        Assert.Equal(new("saw", 480, 1440), Assert.Single(plan.ClosedTimes));
        Assert.Equal([new(0, 1), new(1460, 0), new(1475, 2), new(1515, 0)], plan.Resources[0].Load.ToArray());
        Assert.Equal(new(0, 3), Assert.Single(plan.Stocks[0].Levels));
        Assert.Equal(15, Assert.Single(plan.Jobs).Tardiness);
    }

    [Fact]
    public void Dates_and_shifts_give_dates_back()
    {
        var problem = new PlantProblem(
            [
                new("saw") { Shifts = [.. Days] },
                new("fitter") { Shifts = [.. WeeklyShift.Weekdays(new(9, 30), new(18, 0))] },
            ],
            [
                new("A")
                {
                    Release = Monday.AddDays(4),
                    Due = Monday.AddDays(5),
                    Steps =
                    [
                        new("cut", TimeSpan.FromHours(7.25), "saw", "fitter") { Pauses = true },
                        new("file", 1, "fitter"),
                    ],
                },
            ],
            clock: Hourly);

        var plan = Best(problem);

        Assert.Equal(Monday.AddDays(7).AddHours(11.25), problem.ToDateTime(plan.Task("A file").End!.Value).DateTime);
        Assert.Equal(59.25m, plan.Cost());
    }

    [Fact]
    public void A_constraint_of_your_own_binds()
    {
        var model = new PlantModel(Example);
        model.Model.Add(!model["bend", 1].Presence);
        model.Model.Add(model["cut"].Start >= Example.ToEngineTime(10));

        Assert.Equal((1485, 1545), model.Solve(OneWorker).Times("bend"));
    }
}
