// Holds the automatic search against a greedy pass, on random models of prices, speeds, crews, batches and states, in
// seconds since 1970. Arguments, all optional: sizes, names of models, --work=N in millions of units, and
// --statistics.
using System.Globalization;
using CpEngine;
using OverTime;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var millions = args.Where(arg => arg.StartsWith("--work=", StringComparison.Ordinal))
    .Select(arg => long.Parse(arg[7..], CultureInfo.InvariantCulture));
var options = new SolveOptions { Workers = 1, WorkLimit = 1_000_000 * millions.FirstOrDefault(50) };
int[] sizes = [.. args.Where(arg => arg.All(char.IsDigit)).Select(int.Parse)];
(string Name, Func<int, Case> Create)[] models =
[
    ("prices", Tariffs.Create),
    ("priced-shop", Shops.WithPrices),
    ("speeds", Shops.WithSpeeds),
    ("crews", Shops.WithCrew),
    ("batches", Ovens.WithBatches),
    ("states", Ovens.WithStates),
];

Console.WriteLine("| Model | Tasks | Greedy | Search | Ratio | Millions of units to the first schedule |");
Console.WriteLine("|---|---|---|---|---|---|");
var chosen = Array.FindAll(models, model => args.Contains(model.Name));
foreach (var (name, create) in chosen.Length > 0 ? chosen : models)
{
    foreach (var size in sizes.Length > 0 ? sizes : [200, 2000])
    {
        var (model, schedule, greedy) = create(size);
        if (model.Check(schedule) is [var violation, ..])
        {
            throw new InvalidOperationException($"The greedy schedule of {name} is wrong: {violation}.");
        }

        var (first, result) = (model.Solve(options with { SolutionLimit = 1 }), model.Solve(options));
        var best = result.Objectives[0].Value;
        Console.WriteLine($"| {name} | {size:N0} | {greedy:N0} | {best:N0} | {(double?)best / greedy:F3} | "
            + $"{(first.Best is null ? "none" : $"{first.Statistics.Work / 1e6:0.##}")} |");
        if (args.Contains("--statistics"))
        {
            Console.WriteLine(result.Statistics);
        }
    }
}
