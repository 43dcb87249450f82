// The counted work of the busiest worker until a job shop is proved, for growing numbers of workers in lockstep.
// It stands for the time on a machine with that many cores, and is the same on any hardware.
using System.Globalization;
using CpEngine;
using CpEngine.Formats;
using CpEngine.Models;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
List<(string Name, JobShopProblem Problem)> shops = [];
int[] counts = [1, 2, 4, 16, 64];
var (seeds, limit) = (1, 10_000L);
try
{
    for (var i = 0; i < args.Length; i++)
    {
        switch (args[i])
        {
            case "--workers":
                counts = Array.ConvertAll(args[++i].Split(','), Positive);
                break;
            case "--seeds":
                seeds = Positive(args[++i]);
                break;
            case "--limit":
                limit = Positive(args[++i]);
                break;
            default:
                shops.Add((Path.GetFileName(args[i]), Shop(args[i])));
                break;
        }
    }

    ArgumentOutOfRangeException.ThrowIfZero(shops.Count, "The number of shops");
}
catch (Exception error) when (
    error is ArgumentException or FormatException or IndexOutOfRangeException or IOException or ProblemFormatException)
{
    Console.Error.WriteLine(error.Message);
    Console.Error.WriteLine(
        "Usage: Scaling (FILE | JOBSxMACHINES[xSEED])... [--workers 1,2,4,16,64] [--seeds 1] [--limit MILLIONS]");
    return 2;
}

Console.WriteLine(
    $"Millions of units of the busiest worker (and the speed-up), the geometric mean over {seeds} seed(s).\n");
Console.WriteLine(
    $"| Shop | {string.Join(" | ", counts.Select(count => count == 1 ? "1 worker" : $"{count} workers"))} |");
Console.WriteLine($"|---|{string.Concat(counts.Select(_ => "---|"))}");
foreach (var (name, problem) in shops)
{
    var (optima, first) = (new HashSet<decimal?>(), (double?)null);
    Console.Write($"| {name} |");
    foreach (var (column, workers) in counts.Index())
    {
        var runs = Enumerable.Range(0, seeds).Select(seed => new JobShopModel(problem).Solve(
            new() { Workers = workers, Seed = seed, IsDeterministic = true, WorkLimit = limit * 1_000_000 })).ToList();
        optima.UnionWith(runs.Where(run => run.Status == SolveStatus.Optimal).Select(run => run.Objectives[0].Value));
        var work = Math.Exp(runs.Average(run => Math.Log(Busiest(run.Statistics)))) / 1e6;
        var isProved = runs.TrueForAll(run => run.Status == SolveStatus.Optimal);
        first = column == 0 && isProved ? work : first;
        var speedUp = isProved && column > 0 && first is not null ? $" ({first / work:0.0}x)" : "";
        Console.Write($" {(isProved ? "" : "over ")}{work:0.0}{speedUp} |");
    }

    Console.WriteLine();
    if (optima.Count > 1)
    {
        Console.Error.WriteLine($"The runs prove different optima: {string.Join(", ", optima)}.");
        return 1;
    }
}

return 0;

static int Positive(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0
    ? number
    : throw new FormatException($"'{text}' is no positive whole number.");

static JobShopProblem Shop(string source)
{
    if (File.Exists(source) || source.Split('x') is not ([_, _] or [_, _, _])
        || !source.All(c => c == 'x' || char.IsAsciiDigit(c)))
    {
        return (JobShopProblem)ProblemReader.ReadFile(source, new() { Model = ProblemKind.JobShop }).Problem;
    }

    int[] numbers = [.. source.Split('x').Select(Positive), 1];
    return TaillardGenerator.JobShop(numbers[0], numbers[1], timeSeed: numbers[2], machineSeed: numbers[2] + 1000);
}

static long Busiest(SolveStatistics statistics) =>
    Math.Max(1, statistics.Strategies.GroupBy(part => part.Worker).Max(worker => worker.Sum(part => part.Work)));
