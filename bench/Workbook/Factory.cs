using CpEngine.Formats.Writing;

namespace CpEngine.Bench;

/// <summary>
/// A random factory that uses every sheet. Orders have ten steps, each on any machine of one of 20 groups of three.
/// Machines work two shifts, with holidays; four groups have setups between eight products; every fifth step needs one
/// of a crew; each order takes steel, which comes weekly. Orders arrive at a rate that loads the machines to about 85%.
/// </summary>
internal static class Factory
{
    const int Steps = 10, Groups = 20, GroupSize = 3, Products = 8, GroupsWithSetups = 4, OrdersAWeek = 200;

    static readonly DateTime Monday = new(2027, 3, 1, 6, 0, 0);

    public static SheetContent[] Sheets(int operations)
    {
        var random = new Random(1);
        var orders = Enumerable.Range(0, (operations + Steps - 1) / Steps).ToArray();
        var weeks = Enumerable.Range(0, (orders.Length / OrdersAWeek) + 1).ToArray();
        return
        [
            new("Operations", ["Order", "Step", "Machine", "Duration (min)", "Crew", "Material"],
                [.. orders.SelectMany(order => Route(order, random)).Take(operations)]),
            new("Orders", ["Order", "Product", "Release", "Due", "Weight"],
                [.. orders.Select(order => Order(order, random))]),
            new("Machines", ["Machine", "Count"], Rows(Groups, group => [$"WC{group}", (decimal)GroupSize])),
            new("Shifts", ["Days", "From", "Until"], [["Mon-Fri", "6:00", "22:00"]]),
            new("Holidays", ["From"], [[Monday.Date.AddDays(25)], [Monday.Date.AddDays(28)]]),
            new("Setups", ["Machine", "From", "To", "Duration (min)"],
                Rows(GroupsWithSetups * Products, i =>
                    [$"WC{i / Products}", "any", $"P{i % Products}", 5m * random.Next(1, 7)])),
            new("Crews", ["Crew", "Size"], [["Fitters", 14m]]),
            new("Materials", ["Material", "Amount", "Arrives"],
                [.. weeks.Select(week => new object?[] { "Steel", (decimal)OrdersAWeek, Monday.AddDays(7 * week) })]),
            new("Settings", ["Setting", "Value"], [["model", "plant"], ["start", Monday]]),
        ];
    }

    static List<object?[]> Rows(int count, Func<int, object?[]> row) => [.. Enumerable.Range(0, count).Select(row)];

    static List<object?[]> Route(int order, Random random)
    {
        int[] groups = [.. Enumerable.Range(0, Groups)];
        random.Shuffle(groups);
        return Rows(Steps, step =>
        [
            $"SO{order}", 10m * (step + 1), $"WC{groups[step]}", 5m * random.Next(3, 46),
            step % 5 == 4 ? "Fitters" : null, step == 0 ? "Steel" : null,
        ]);
    }

    static object?[] Order(int order, Random random)
    {
        var release = Monday.AddDays((7 * (order / OrdersAWeek)) + random.Next(5));
        var due = release.AddDays(random.Next(2, 11));
        return [$"SO{order}", $"P{random.Next(Products)}", release, due, (decimal)random.Next(1, 4)];
    }
}
