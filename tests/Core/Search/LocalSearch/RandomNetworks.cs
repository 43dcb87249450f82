using CpEngine.LocalSearch;

namespace CpEngine.Tests.Search.LocalSearch;

[Flags]
public enum Features
{
    None = 0,
    Choices = 1,
    SeveralMachines = 2,
    Resources = 4,
    Setups = 8,
    Delays = 16,
    Overlaps = 32,
    Deadlines = 64,
    Sum = 128,
    VaryingCapacity = 256,
    All = 511,
}

/// <summary>Draws task networks with chosen features, with tasks of length 0 and negative times among them.</summary>
static class RandomNetworks
{
    const int Machines = 3, Families = 3;

    public static TaskNetwork Draw(int seed, int taskCount, Features features)
    {
        var random = new Random(seed);
        bool Has(Features feature) => features.HasFlag(feature);
        var builder = new TaskNetworkBuilder();
        for (int machine = 0; machine < Machines; machine++)
        {
            var times = Enumerable.Range(0, Families).Select(_ => Enumerable.Range(0, Families).Select(_ => (long)random.Next(6)));
            builder.AddMachine(Has(Features.Setups) ? new(SetupTimes.ByMatrix(times, SetupScope.NextTask)) : null);
        }

        // The second resource is so large that it cannot share a word with the third.
        long[] units = [1, 1L << 40, 1L << 30];
        foreach (long unit in units)
        {
            builder.AddResource(Has(Features.VaryingCapacity) ? [new(0, 4 * unit), new(5, unit), new(9, 5 * unit)] : [new(0, 4 * unit)]);
        }

        for (int task = 0; task < taskCount; task++)
        {
            builder.AddTask(!Has(Features.Delays) ? 0 : task > 0 && random.Next(5) == 0 ? TaskNetwork.Never : random.Next(4));
            builder.TrySetPenalty(task, new(random.Next(4), random.Next(3 * taskCount)));
            int first = random.Next(Machines), modes = Has(Features.Choices) ? random.Next(1, 3) : 1;
            bool holdsTwo = Has(Features.SeveralMachines) && random.Next(2) == 0;
            for (int mode = 0; mode < modes; mode++)
            {
                long length = random.Next(9), release = Has(Features.Delays) ? random.Next(-3, 6) : 0;
                bool isDue = Has(Features.Deadlines) && random.Next(3) == 0;
                long deadline = isDue ? release + length + random.Next(2 * taskCount) : TaskNetwork.Forever;
                builder.AddMode(new(length, release, deadline, random.Next(3)));
                if (length == 0)
                {
                    continue;
                }

                builder.AddUse(new((first + mode) % Machines, random.Next(Families)));
                if (holdsTwo)
                {
                    builder.AddUse(new((first + 2) % Machines));
                }

                for (int resource = 0; Has(Features.Resources) && resource < units.Length; resource++)
                {
                    builder.AddDemand(new(resource, random.Next(4) * units[resource]));
                }
            }

            for (int arcs = task == 0 ? 0 : random.Next(3); arcs > 0; arcs--)
            {
                long delay = Has(Features.Overlaps) ? random.Next(-12, 4) : Has(Features.Delays) ? random.Next(4) : 0;
                builder.AddPrecedence(random.Next(task), task, delay);
            }
        }

        return builder.Build(Has(Features.Sum))!;
    }

    public static TaskNetwork JobShop(IEnumerable<IEnumerable<(int Machine, int Length)>> jobs, int machines)
    {
        var builder = new TaskNetworkBuilder();
        for (int machine = 0; machine < machines; machine++)
        {
            builder.AddMachine();
        }

        foreach (var (step, (machine, length)) in jobs.SelectMany(job => job.Index()))
        {
            int task = builder.AddTask();
            builder.AddMode(new(length));
            builder.AddUse(new(machine));
            if (step > 0)
            {
                builder.AddPrecedence(task - 1, task);
            }
        }

        return builder.Build()!;
    }

    public static (int Machine, int Length)[][] RandomJobs(int seed, int jobs, int machines)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, jobs).Select(_ =>
            Enumerable.Range(0, machines).OrderBy(_ => random.Next()).Select(machine => (machine, random.Next(1, 100))).ToArray())];
    }
}
