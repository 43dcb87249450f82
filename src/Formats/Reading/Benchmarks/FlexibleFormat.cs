using System.Globalization;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// Brandimarte's .fjs format: the numbers of jobs and machines, and an optional mean that is not used. Then each job has its number of
/// operations, and each operation its number of alternatives and that many pairs of machine and duration. A job may span lines.
/// </summary>
internal static class FlexibleFormat
{
    public static FlexibleProblem Read(Scanner scanner)
    {
        var jobCount = scanner.NextNumber("the number of jobs", 1, Source.MaxTasks);
        var machines = new MachineNumbers((int)scanner.Number("the number of machines", 1, Source.MaxMachines), usualFirst: 1);
        SkipMean(scanner);
        var (jobs, lines, taskCount) = (new List<List<List<Operation>>>(), new List<int>(), 0L);
        while (jobs.Count < jobCount)
        {
            scanner.StartRow("job", jobs.Count, jobCount);
            lines.Add(scanner.Line);
            var length = scanner.Number("the number of operations");
            if ((taskCount += length) > Source.MaxTasks)
            {
                throw scanner.TooManyTasks();
            }

            var route = new List<List<Operation>>();
            while (route.Count < length)
            {
                route.Add(ReadAlternatives(scanner, machines));
            }

            scanner.EndLine("the last operation");
            jobs.Add(route);
        }

        scanner.EndFile(jobCount, "jobs");
        var fromZero = jobs.Select(route => route.Select(
            choices => choices.Select(choice => choice with { Machine = choice.Machine - machines.First })));
        return scanner.Source.Create(() => new FlexibleProblem(fromZero, machineNames: machines.Names), lines);
    }

    static void SkipMean(Scanner scanner)
    {
        if (!scanner.HasMoreOnLine())
        {
            return;
        }

        var mean = scanner.Rest.ToString().Split('#', '%', '/')[0].Replace(',', '.');
        if (!double.TryParse(mean, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            throw scanner.Expected("nothing but the mean number of alternatives after the numbers of jobs and machines");
        }

        scanner.SkipLine();
    }

    static List<Operation> ReadAlternatives(Scanner scanner, MachineNumbers machines)
    {
        var choices = new List<Operation>();
        for (var left = scanner.NextNumber("the number of alternatives", 1, Source.MaxMachines); left > 0; left--)
        {
            var machine = scanner.HasMore() ? machines.Read(scanner) : throw scanner.Expected("a machine");
            choices.Add(new Operation(machine, scanner.NextNumber("a duration")));
        }

        return choices;
    }
}
