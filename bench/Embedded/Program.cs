// Solves a job shop written against the API, in an app with default runtime settings. Each seed is one more solve in the same process.
using System.Globalization;
using CpEngine;

if (args is not [var source, var variant, var seconds, _, ..])
{
    Console.Error.WriteLine("Usage: Embedded FILE|JOBSxMACHINES plain|side|calendar|lags|earliness SECONDS SEED...");
    return 2;
}

foreach (var seed in args[3..].Select(word => int.Parse(word, CultureInfo.InvariantCulture)))
{
    var limit = TimeSpan.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture));
    var result = Shop.From(source).With(variant).Solve(new() { TimeLimit = limit, Workers = 2, Seed = seed });
    var (objective, statistics) = (result.Objectives[0], result.Statistics);
    Console.WriteLine($"seed {seed}: {result.Status} {objective.Value}, bound {objective.Bound}, {statistics.Elapsed.TotalSeconds:F2} s");
    foreach (var strategy in statistics.Strategies.Where(strategy => strategy.Work > 0).GroupBy(strategy => strategy.Name))
    {
        var (time, work) = (strategy.Sum(part => part.Time.TotalSeconds), strategy.Sum(part => part.Work));
        Console.WriteLine($"  {strategy.Key}: {time:F2} s, {work / 1e6:F0}M work, {strategy.Sum(part => part.Solutions)} solutions");
    }
}

return 0;
