using System.CommandLine;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary><c>cpengine generate jobshop</c>.</summary>
internal sealed class GenerateJobShopCommand : ToolCommand
{
    /// <summary>Larger problems could not be read back.</summary>
    const int MostOperations = 10_000_000, MostMachines = 100_000;

    /// <summary>The seeds of Taillard's first instance, ta01, whose size is the default too.</summary>
    const int DefaultTimeSeed = 840612802, DefaultMachineSeed = 398197754, DefaultSize = 15;

    readonly Terminal terminal;
    readonly TextOption jobs = new("--jobs", "count", $"The number of jobs. By default {DefaultSize}.");
    readonly TextOption machines = new("--machines", "count", $"The number of machines. By default {DefaultSize}.");
    readonly TextOption seed = new("--seed", "number", "Chooses both of the seeds below.");
    readonly TextOption timeSeed = new("--time-seed", "number", "Taillard's seed of the durations. By default that of ta01.");
    readonly TextOption machineSeed = new("--machine-seed", "number", "Taillard's seed of the routes. By default that of ta01.");

    public GenerateJobShopCommand(Terminal terminal)
        : base(
            "jobshop",
            "A job shop by Taillard's procedure: random routes, and durations from 1 to 99.",
            "cpengine generate jobshop --jobs 10 --machines 10 --seed 7 > shop.txt")
    {
        this.terminal = terminal;
        Array.ForEach<Option>([jobs, machines, seed, timeSeed, machineSeed], Add);
    }

    protected override int Run(ParseResult arguments)
    {
        var jobCount = jobs.Integer(arguments, 1, MostOperations) ?? DefaultSize;
        var machineCount = machines.Integer(arguments, 1, MostMachines) ?? DefaultSize;
        if (jobCount * machineCount > MostOperations)
        {
            throw new UsageException($"That makes {jobCount * machineCount} operations, and the limit is {MostOperations}.");
        }

        var random = seed.Integer(arguments, 0, int.MaxValue) is { } both ? new Random((int)both) : null;
        var (times, routes) = (Seed(timeSeed, DefaultTimeSeed), Seed(machineSeed, DefaultMachineSeed));
        using var output = terminal.OpenText();
        output.WriteLine($"# job shop, time seed {times}, machine seed {routes}");
        output.WriteLine($"{jobCount} {machineCount}");
        foreach (var route in TaillardGenerator.JobShop((int)jobCount, (int)machineCount, times, routes).Jobs)
        {
            output.WriteLine(string.Join(' ', route.Select(operation => $"{operation.Machine} {operation.Duration}")));
        }

        return ExitCode.Success;

        int Seed(TextOption option, int fallback)
        {
            var drawn = random?.Next(1, TaillardGenerator.MaxSeed);
            return (int?)option.Integer(arguments, 1, TaillardGenerator.MaxSeed) ?? drawn ?? fallback;
        }
    }
}
