using System.Globalization;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary><c>NOP: n</c>, <c>NINT: k</c>, then k rows of start, end and capacity, then n rows of id, duration and due date.</summary>
internal static class CapacityFormat
{
    public static CapacityProblem Read(Scanner scanner)
    {
        var jobCount = ReadCount(scanner, "NOP", "the number of jobs");
        var stepCount = ReadCount(scanner, "NINT", "the number of steps");
        var steps = ReadSteps(scanner, stepCount, out var end);
        var (jobs, lines) = (new List<CapacityJob>(), new List<int>());
        while (jobs.Count < jobCount)
        {
            scanner.StartRow("job", jobs.Count, jobCount);
            var id = scanner.Number("an id");
            jobs.Add(new CapacityJob(
                id.ToString(CultureInfo.InvariantCulture),
                scanner.Number("a duration"),
                scanner.Number("a due date", -DecimalScale.MaxMagnitude)));
            scanner.EndLine("id, duration and due date");
            lines.Add(scanner.Line);
        }

        if (scanner.HasMore() && jobs[0].Name == end.ToString(CultureInfo.InvariantCulture))
        {
            throw scanner.Source.Error($"Expected a job after the {stepCount} steps that NINT promises, but found another step.", lines[0]);
        }

        scanner.EndFile(jobCount, "jobs");
        return scanner.Source.Create(() => new CapacityProblem(jobs, steps), lines);
    }

    static long ReadCount(Scanner scanner, string label, string what)
    {
        if (!scanner.HasMore() || !scanner.TrySkip(label))
        {
            throw scanner.Expected($"'{label}:' and {what}");
        }

        scanner.TrySkip(":");
        var count = scanner.Number(what, 1, Source.MaxTasks);
        scanner.EndLine(what);
        return count;
    }

    static List<CapacityStep> ReadSteps(Scanner scanner, long count, out long end)
    {
        var steps = new List<CapacityStep>();
        end = 0;
        while (steps.Count < count)
        {
            scanner.StartRow("step", steps.Count, count);
            var start = scanner.Number("a start");
            if (start != end)
            {
                throw scanner.Error(DescribeMisfit(steps.Count + 1, count, start, end));
            }

            end = scanner.Number("an end", start + 1, steps.Count == count - 1 ? long.MaxValue : DecimalScale.MaxMagnitude);
            steps.Add(new CapacityStep(start, scanner.Number("a capacity")));
            scanner.EndLine("start, end and capacity");
        }

        return steps;
    }

    static string DescribeMisfit(int step, long count, long start, long previousEnd) => (step, start < previousEnd) switch
    {
        (1, _) => $"Step 1 starts at {start}, which leaves a hole in the profile from time 0.",
        (_, true) => $"Step {step} of the {count} that NINT promises starts at {start} and overlaps step {step - 1}, "
            + $"which ends at {previousEnd}.",
        _ => $"Step {step} starts at {start}, which leaves a hole after step {step - 1}, which ends at {previousEnd}.",
    };
}
