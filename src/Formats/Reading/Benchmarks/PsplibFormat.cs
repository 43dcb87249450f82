using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// PSPLIB's .sm and .mm formats: labelled counts, then tables of precedences, requests and availabilities. A file with
/// a choice of modes or with nonrenewable resources is a plant, and any other a project.
/// </summary>
internal static class PsplibFormat
{
    const string UsePlant = "A multi-mode .mm file is read with --model plant.";

    public static SchedulingProblem Read(Scanner scanner)
    {
        var model = scanner.Source.Options.Model;
        var count = ReadCount(scanner, "jobs", 1, Source.MaxTasks);
        var renewable = ReadCount(scanner, "- renewable", 0, Source.MaxMachines);
        var resources = renewable + ReadCount(scanner, "- nonrenewable", 0, Source.MaxMachines);
        if (resources > renewable && model == ProblemKind.Project)
        {
            throw scanner.Error($"The project model has renewable resources only. {UsePlant}");
        }

        if (ReadCount(scanner, "- doubly", 0, Source.MaxMachines) > 0)
        {
            throw scanner.Error(
                "Doubly constrained resources are not read. List each as a renewable and a nonrenewable one.");
        }

        var terms = scanner.Fork(until: "PRECEDENCE RELATIONS");
        var (successors, modeCounts, lines) = (new List<ImmutableArray<int>>(), new List<long>(), new List<int>());
        StartTable(scanner, "PRECEDENCE RELATIONS");
        while (successors.Count < count)
        {
            StartActivity(scanner, successors.Count, count);
            lines.Add(scanner.Line);
            modeCounts.Add(scanner.Number("the number of modes", 1));
            if (modeCounts[^1] > 1 && model == ProblemKind.Project)
            {
                throw scanner.Error(
                    $"Activity {lines.Count} must have exactly one mode in the project model. {UsePlant}");
            }

            successors.Add(ReadSuccessors(scanner, count));
        }

        var activities = new List<List<(long Duration, ImmutableArray<long> Demands)>>();
        EndTable(scanner, count);
        StartTable(scanner, "REQUESTS/DURATIONS");
        while (activities.Count < count)
        {
            StartActivity(scanner, activities.Count, count);
            activities.Add(ReadModes(scanner, modeCounts[activities.Count], resources));
        }

        EndTable(scanner, count);
        StartTable(scanner, "RESOURCEAVAILABILITIES", "RESOURCE AVAILABILITIES");
        var limits = ReadAmounts(scanner, "a capacity", resources);
        if (model != ProblemKind.Plant && resources == renewable && modeCounts.TrueForAll(modes => modes == 1))
        {
            var single = activities.Select(
                (modes, i) => new ProjectActivity(modes[0].Duration, modes[0].Demands, successors[i]));
            return scanner.Source.Create(() => new ProjectProblem(single, limits), lines);
        }

        WarnOfTerms(terms);
        var tasks = activities.Select((modes, i) =>
            new PlantTask(
                $"{i + 1}", [.. modes.Select(mode => ProjectPlant.Mode(mode.Duration, mode.Demands, renewable))]));
        var links = successors.SelectMany((next, i) => next.Select(later => new PlantLink($"{i + 1}", $"{later + 1}")));
        return scanner.Source.Create(() => ProjectPlant.Create(tasks, links, limits, renewable), lines);
    }

    static void WarnOfTerms(Scanner scanner)
    {
        if (TrySkipTo(scanner, "PROJECT INFORMATION"))
        {
            scanner.Source.Warn(
                "The project's dates and tardiness cost are ignored: as in PSPLIB's results, the cost is the makespan.",
                scanner.Line);
        }
    }

    /// <summary>
    /// The first mode follows the activity's number. Each other one has a line that begins with its own.
    /// </summary>
    static List<(long Duration, ImmutableArray<long> Demands)> ReadModes(Scanner scanner, long count, long resources)
    {
        var modes = new List<(long, ImmutableArray<long>)>();
        while (modes.Count < count)
        {
            if (scanner.NextNumber("the mode") != modes.Count + 1)
            {
                throw scanner.Error(
                    $"Expected mode {modes.Count + 1} of the {count} that the table of precedences promises.");
            }

            modes.Add((scanner.Number("a duration"), ReadAmounts(scanner, "a demand", resources)));
        }

        return modes;
    }

    static bool TrySkipTo(Scanner scanner, params string[] labels)
    {
        while (scanner.HasMore())
        {
            if (Array.Exists(labels, scanner.TrySkip))
            {
                return true;
            }

            scanner.SkipLine();
        }

        return false;
    }

    static void SkipTo(Scanner scanner, params string[] labels)
    {
        if (!TrySkipTo(scanner, labels))
        {
            throw scanner.Expected($"a line that begins with '{labels[0]}'");
        }
    }

    static long ReadCount(Scanner scanner, string label, long min, long max)
    {
        SkipTo(scanner, label);
        return scanner.TrySkipPast(':') ? scanner.Number("a count", min, max) : throw scanner.Expected("a colon and a count");
    }

    /// <summary>Moves past a table's title and column heads.</summary>
    static void StartTable(Scanner scanner, params string[] titles)
    {
        SkipTo(scanner, titles);
        do
        {
            scanner.SkipLine();
        }
        while (scanner.HasMore() && !char.IsAsciiDigit(scanner.Next) && scanner.Next != '*');
    }

    static void EndTable(Scanner scanner, long count)
    {
        scanner.Subject = null;
        if (scanner.HasMore() && char.IsAsciiDigit(scanner.Next))
        {
            throw scanner.Expected($"the end of the table after the {count} activities that the header promises");
        }
    }

    static void StartActivity(Scanner scanner, int index, long count)
    {
        scanner.StartRow("activity", index, count);
        if (scanner.Next == '*' || scanner.Number("the activity's number") != index + 1)
        {
            throw scanner.Error($"Expected activity {index + 1} of the {count} that the header promises.");
        }
    }

    static ImmutableArray<int> ReadSuccessors(Scanner scanner, long count)
    {
        var successors = ImmutableArray.CreateBuilder<int>();
        for (var left = scanner.Number("the number of successors", 0, count); left > 0; left--)
        {
            successors.Add((int)scanner.Number("a successor", 1, count) - 1);
        }

        scanner.EndLine("the successors that it counts");
        return successors.ToImmutable();
    }

    public static ImmutableArray<long> ReadAmounts(Scanner scanner, string what, long count)
    {
        var amounts = ImmutableArray.CreateBuilder<long>();
        while (amounts.Count < count)
        {
            amounts.Add(scanner.Number(what));
        }

        if (count > 0)
        {
            scanner.EndLine("a value for each resource");
        }

        return amounts.ToImmutable();
    }
}
