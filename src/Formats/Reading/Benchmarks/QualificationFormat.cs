using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// The numbers of jobs, machines and families; each job's family; then a row for each family with its duration, threshold and setup,
/// and a 0 or 1 for each machine.
/// </summary>
internal static class QualificationFormat
{
    public static QualificationProblem Read(Scanner scanner)
    {
        var jobCount = scanner.NextNumber("the number of jobs", 1, Source.MaxTasks);
        var machineCount = (int)scanner.Number("the number of machines", 1, Source.MaxMachines);
        var familyCount = scanner.Number("the number of families", 1, Source.MaxTasks);
        scanner.EndLine("the numbers of jobs, machines and families");
        var familyOf = ReadJobs(scanner, jobCount, familyCount);
        var (families, lines) = (new List<JobFamily>(), new List<int>());
        var fullRow = $"{3 + machineCount} numbers (duration, threshold, setup and {machineCount} machine flags)";
        while (families.Count < familyCount)
        {
            scanner.StartRow("family", families.Count, familyCount, firstNumber: 0);
            var (duration, threshold, setup) = (scanner.Number("a duration"), scanner.Number("a threshold"), scanner.Number("a setup"));
            var machines = ImmutableArray.CreateBuilder<int>();
            for (var machine = 0; machine < machineCount; machine++)
            {
                if ((scanner.HasMoreOnLine() ? scanner.Number("a machine flag", 0, 1) : throw scanner.Expected(fullRow)) == 1)
                {
                    machines.Add(machine);
                }
            }

            scanner.EndLine(fullRow);
            families.Add(new JobFamily(duration, threshold, setup, machines.ToImmutable()));
            lines.Add(scanner.Line);
        }

        scanner.EndFile(familyCount, "families");
        return scanner.Source.Create(() => new QualificationProblem(machineCount, families, familyOf), lines);
    }

    static List<int> ReadJobs(Scanner scanner, long jobCount, long familyCount)
    {
        var familyOf = new List<int>();
        while (familyOf.Count < jobCount)
        {
            scanner.StartRow("job", familyOf.Count, jobCount);
            familyOf.Add((int)scanner.Number("a family", 0, familyCount - 1));
        }

        scanner.Subject = null;
        scanner.EndLine($"the families of the {jobCount} jobs that the header promises");
        return familyOf;
    }
}
