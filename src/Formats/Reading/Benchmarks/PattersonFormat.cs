using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// Patterson's .rcp format: the numbers of activities and resources, the capacities, and then for each activity its duration, its demands,
/// its number of successors and those successors, from 1. Line ends mean nothing.
/// </summary>
internal static class PattersonFormat
{
    public static ProjectProblem Read(Scanner scanner)
    {
        var count = scanner.NextNumber("the number of activities", 1, Source.MaxTasks);
        var resources = scanner.NextNumber("the number of resources", 0, Source.MaxMachines);
        var capacities = ReadAmounts(scanner, "a capacity", resources);
        var (activities, lines) = (new List<ProjectActivity>(), new List<int>());
        while (activities.Count < count)
        {
            scanner.StartRow("activity", activities.Count, count);
            lines.Add(scanner.Line);
            var duration = scanner.Number("a duration");
            var demands = ReadAmounts(scanner, "a demand", resources);
            var successors = ImmutableArray.CreateBuilder<int>();
            for (var left = scanner.NextNumber("the number of successors", 0, count); left > 0; left--)
            {
                successors.Add((int)scanner.NextNumber("a successor", 1, count) - 1);
            }

            activities.Add(new ProjectActivity(duration, demands, successors.ToImmutable()));
        }

        scanner.EndFile(count, "activities");
        return scanner.Source.Create(() => new ProjectProblem(activities, capacities), lines);
    }

    static ImmutableArray<long> ReadAmounts(Scanner scanner, string what, long count)
    {
        var amounts = ImmutableArray.CreateBuilder<long>();
        while (amounts.Count < count)
        {
            amounts.Add(scanner.NextNumber(what));
        }

        return amounts.ToImmutable();
    }
}
