using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>The OR-Library format: the numbers of jobs and machines, then a line for each job with pairs of machine and duration.</summary>
internal static class JobShopFormat
{
    public static JobShopProblem Read(Scanner scanner)
    {
        var jobCount = scanner.NextNumber("the number of jobs", 1, Source.MaxTasks);
        var machineCount = (int)scanner.Number("the number of machines", 1, Source.MaxMachines);
        scanner.EndLine("the numbers of jobs and machines");
        var machines = new MachineNumbers(machineCount, usualFirst: 0);
        var (jobs, lines, route, taskCount) = (new List<Operation[]>(), new List<int>(), new List<Operation>(), 0);
        while (jobs.Count < jobCount)
        {
            scanner.StartRow("job", jobs.Count, jobCount);
            route.Clear();
            while (scanner.HasMoreOnLine() && !TrySkipTerminator(scanner))
            {
                var operation = new Operation(machines.Read(scanner), scanner.Number("a duration"));
                route.Add(++taskCount <= Source.MaxTasks ? operation : throw scanner.TooManyTasks());
            }

            jobs.Add(route.ToArray());
            lines.Add(scanner.Line);
        }

        if (scanner.AtAbruptEnd && jobs.Count > 1 && route.Count < machineCount && jobs[..^1].TrueForAll(job => job.Length == machineCount))
        {
            scanner.Source.Warn("Only the last job skips machines, and its line has no end. Is the file cut short?", scanner.Line);
        }

        scanner.EndFile(jobCount, "jobs");
        if (machines.First == 1)
        {
            jobs = jobs.ConvertAll(job => Array.ConvertAll(job, operation => operation with { Machine = operation.Machine - 1 }));
        }

        return scanner.Source.Create(() => new JobShopProblem(jobs, machineNames: machines.Names), lines);
    }

    /// <summary>A route may end in <c>-1 -1</c>, or be padded with several such pairs.</summary>
    static bool TrySkipTerminator(Scanner scanner)
    {
        if (scanner.Next != '-')
        {
            return false;
        }

        while (scanner.HasMoreOnLine())
        {
            if (!scanner.TrySkip("-1") || !scanner.TrySkip("-1"))
            {
                throw scanner.Expected("a machine that is not negative, or '-1 -1' and the end of the line");
            }
        }

        return true;
    }
}
