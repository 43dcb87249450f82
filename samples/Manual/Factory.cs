using CpEngine;
using CpEngine.Models;

namespace Manual;

/// <summary>The README's factory, which examples/factory.xlsx holds too.</summary>
static class Factory
{
    public static void Run()
    {
        #region Factory
        static DateTime March(int day, int hour) => new(2027, 3, day, hour, 0, 0);
        static TimeSpan Hours(int hours) => TimeSpan.FromHours(hours);
        var shifts = WeeklyShift.Weekdays(new(6, 0), new(22, 0));
        PlantResource Open(string name) => new(name) { Shifts = [.. shifts] };
        PlantJob Order(string name, string colour, DateTime due, int steel, int cut, int mill, int paint) => new(name)
        {
            Due = due,
            Steps =
            [
                new("cut", Hours(cut), "Saw", "Operator") { Pauses = true, Takes = [("Steel", steel)] },
                new("mill", new PlantMode(Hours(mill), "Mill 1"), new(Hours(mill), "Mill 2")) { Pauses = true },
                new("paint", Hours(paint), "Booth", "Operator") { Pauses = true, Family = colour },
            ],
        };

        var factory = new PlantProblem(
            resources:
            [
                Open("Saw"), Open("Mill 1"), Open("Mill 2") with { Breaks = [new(March(2, 14), March(2, 20))] },
                Open("Booth")
                    with { SetupsAreWork = true, Setups = [new("Red", "White", 120), new("White", "Red", 60)] },
                Open("Operator") with { Capacity = 1, IsFreedInPauses = true },
                new("Steel") { Stock = 10, Deliveries = [new(March(2, 10), 8)] },
            ],
            jobs:
            [
                Order("A-101", "Red", due: March(2, 12), steel: 4, cut: 3, mill: 9, paint: 3),
                Order("A-102", "White", due: March(2, 18), steel: 2, cut: 2, mill: 12, paint: 2) with { Weight = 2 },
                Order("A-103", "Red", due: March(3, 14), steel: 4, cut: 4, mill: 7, paint: 4),
                Order("A-104", "White", due: March(4, 12), steel: 3, cut: 3, mill: 10, paint: 3),
                Order("A-105", "Red", due: March(2, 16), steel: 5, cut: 2, mill: 6, paint: 2),
            ],
            objective: new() { Tardiness = 10, Makespan = 1, Setup = 1 },
            clock: new(origin: new(March(1, 6), TimeSpan.Zero), unit: TimeSpan.FromMinutes(1)));
        Schedule plan = new PlantModel(factory).Solve();
        #endregion

        Console.WriteLine($"{plan.Status}: cost {plan.Objectives[0].Value}");
    }
}
