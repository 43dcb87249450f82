using System.Text.RegularExpressions;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// ProGen/max's .sch format: the counts; each activity's successors, with the least time from its start to theirs in
/// brackets; each activity's duration and demands; and the capacities. Activities 0 and n + 1 are dummies.
/// </summary>
internal static partial class TimeLagFormat
{
    public static bool Is(Scanner first, string text) =>
        first.IsAtNumbers && text.Contains('[') && Start().IsMatch(text);

    public static PlantProblem Read(string text, Source source)
    {
        var scanner = new Scanner(text.Replace('[', ' ').Replace(']', ' '), source);
        var count = scanner.NextNumber("the number of activities", 0, Source.MaxTasks) + 2;
        var renewable = scanner.Number("the number of renewable resources", 0, Source.MaxMachines);
        var resources = renewable + scanner.Number("the number of nonrenewable resources", 0, Source.MaxMachines);
        scanner.Number("the number of doubly constrained resources", 0, 0);
        scanner.EndLine("the four counts");

        var (links, tasks) = (new List<PlantLink>(), new List<PlantTask>());
        for (var activity = 0; activity < count; activity++)
        {
            StartActivity(scanner, activity, count);
            var successors = new List<long>();
            for (var left = scanner.Number("the number of successors", 0, count); left > 0; left--)
            {
                successors.Add(scanner.Number("a successor", 0, count - 1));
            }

            links.AddRange(successors.Select(successor => new PlantLink($"{activity}", $"{successor}")
            {
                Type = LinkType.StartStart,
                Min = scanner.Number("a time lag", -DecimalScale.MaxMagnitude),
            }));
            scanner.EndLine("a time lag for each successor");
        }

        while (tasks.Count < count)
        {
            StartActivity(scanner, tasks.Count, count);
            var duration = scanner.Number("a duration");
            var demands = PsplibFormat.ReadAmounts(scanner, "a demand", resources);
            tasks.Add(new PlantTask($"{tasks.Count}", ProjectPlant.Mode(duration, demands, renewable)));
        }

        // The first dummy is the project's start. That matters only if some activity has a greatest time from it.
        tasks[0] = links.Exists(link => link.To == "0") ? tasks[0] with { Start = 0 } : tasks[0];
        scanner.Subject = null;
        scanner.HasMore();
        var limits = PsplibFormat.ReadAmounts(scanner, "a capacity", resources);
        scanner.EndFile(count, "activities");
        return source.Create(() => ProjectPlant.Create(tasks, links, limits, renewable), []);
    }

    static void StartActivity(Scanner scanner, int index, long count)
    {
        scanner.StartRow("activity", index, count, firstNumber: 0);
        if (scanner.Number("the activity's number") != index)
        {
            throw scanner.Error(
                $"Expected activity {index} of the {count} that the header promises, the two dummies included.");
        }

        if (scanner.Number("the mode") != 1)
        {
            throw scanner.Error(
                $"Activity {index} must have exactly one mode: a plant's time lags do not depend on modes.");
        }
    }

    [GeneratedRegex(
        @"^\s*[0-9]+[ \t]+[0-9]+[ \t]+[0-9]+[ \t]+[0-9]+[ \t]*\n\s*0\s[0-9\s]*\[\s*-?[0-9]", RegexOptions.Multiline)]
    private static partial Regex Start();
}
