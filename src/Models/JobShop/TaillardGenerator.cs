namespace CpEngine.Models;

/// <summary>Draws job shops as in Taillard, "Benchmarks for basic scheduling problems" (1993). His seeds give his instances.</summary>
public static class TaillardGenerator
{
    /// <summary>The largest seed; the smallest is 1.</summary>
    public const int MaxSeed = int.MaxValue - 1;

    const int LongestDuration = 99;

    /// <summary>Draws a job shop in which each job visits every machine once, for 1 to 99 units of time.</summary>
    /// <param name="jobs">The number of jobs.</param>
    /// <param name="machines">The number of machines.</param>
    /// <param name="timeSeed">The seed of the durations.</param>
    /// <param name="machineSeed">The seed of the routes.</param>
    /// <exception cref="ArgumentOutOfRangeException">A count is not positive, or a seed is outside 1 to <see cref="MaxSeed"/>.</exception>
    public static JobShopProblem JobShop(int jobs, int machines, int timeSeed, int machineSeed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(jobs);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(machines);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(timeSeed);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(machineSeed);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(timeSeed, MaxSeed);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(machineSeed, MaxSeed);

        var routes = new Operation[jobs][];
        for (var job = 0; job < jobs; job++)
        {
            var order = Enumerable.Range(0, machines).ToArray();
            routes[job] = new Operation[machines];
            for (var step = 0; step < machines; step++)
            {
                var other = Uniform(ref machineSeed, step, machines - 1);
                (order[step], order[other]) = (order[other], order[step]);
                routes[job][step] = new Operation(order[step], Uniform(ref timeSeed, 1, LongestDuration));
            }
        }

        return new JobShopProblem(routes);
    }

    /// <summary>The "minimal standard" linear congruential generator, scaled to a range that includes both ends.</summary>
    static int Uniform(ref int seed, int low, int high)
    {
        seed = (int)(16807L * seed % int.MaxValue);
        return low + (int)((long)seed * (high - low + 1) / int.MaxValue);
    }
}
