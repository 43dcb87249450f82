using CpEngine;
using CpEngine.Models;

namespace Manual;

static class PlantPage
{
    public static void Run()
    {
        #region PlantFactory
        var monday = new DateTime(2027, 3, 1);
        var days = WeeklyShift.Weekdays(new(8, 0), new(16, 0));
        PlantResource[] resources =
        [
            new("saw") { Shifts = [.. days] },
            new("old press") { Shifts = [.. days] },
            new("press") { Shifts = [.. days], Setups = [new("red", "blue", 0.5m), new("blue", "red", 1)] },
            new("fitters") { Capacity = 2 },
            new("steel") { Stock = 4, Deliveries = [new(monday.AddDays(1).AddHours(10), 10)] },
        ];

        PlantJob Order(string name, string colour, DateTime due) => new(name)
        {
            Due = due,
            Steps =
            [
                new("cut", TimeSpan.FromHours(3), "saw", "fitters") { Pauses = true, Takes = [("steel", 2)] },
                new("bend", new PlantMode(2, "press", "fitters"), new(4, "old press")) { Family = colour },
            ],
        };

        PlantJob[] orders =
        [
            Order("A", "red", monday.AddHours(13)),
            Order("B", "blue", monday.AddHours(16)),
            Order("C", "red", monday.AddDays(1).AddHours(12)),
        ];
        var clock = new TimeScale(monday, unit: TimeSpan.FromHours(1));   // so plain numbers are hours
        var problem = new PlantProblem(resources, orders, clock: clock);
        var plant = new PlantModel(problem);
        Schedule plan = plant.Solve(new() { TimeLimit = TimeSpan.FromSeconds(10) });
        Console.WriteLine(string.Join(", ", plan.Jobs.Select(job => $"{job.Name} {job.Tardiness}"))); // A 0, B 0, C 3
        #endregion
        Claim.That(plant.Check(plan).Count == 0);

        #region PlantWhy
        foreach (var delay in plant.ExplainDelays(plan)) Console.WriteLine(delay);
        #endregion

        #region PlantReplan
        var now = monday.AddHours(12);
        resources[2] = resources[2] with { Breaks = [new(now, now.AddHours(2))] };   // the press breaks down
        var changed = new PlantProblem(resources, orders, clock: clock).Replan(plan, now);
        Schedule next = new PlantModel(changed).Solve();
        Console.WriteLine(string.Join(", ", next.Moves.Select(move => move.Name))); // B bend
        #endregion

        #region PlantOwnRules
        var rule = plant["C cut"].End <= problem.ToEngineTime(monday.AddHours(16));
        plant.Model.Add(rule, "C is cut on Monday");
        plant.Model.Add(!plant["A bend", 1].Presence, "A avoids the old press");
        #endregion
        Claim.That(plant.Solve().Tasks.Single(task => task.Name == "C cut").End <= 16);

        #region PlantConflict
        orders[0] = orders[0] with { Deadline = monday.AddHours(10) };
        Schedule verdict = new PlantModel(new(resources, orders, clock: clock)).Diagnose();
        Console.WriteLine(verdict.Conflict);
        #endregion
    }
}
