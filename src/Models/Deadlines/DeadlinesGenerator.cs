using System.Globalization;

namespace CpEngine.Models;

/// <summary>Draws problems from Szkatuła's random model: durations and profits independent and uniform on (0, 1].</summary>
public static class DeadlinesGenerator
{
    /// <summary>The most jobs for which the last deadline still fits in 15 digits.</summary>
    const int MaxJobs = 10_000_000;

    /// <summary>Durations and profits have six decimal places.</summary>
    const int Steps = 1_000_000;

    /// <summary>Second differences of j²/(2n) are 1/n, so with this many places rounding keeps the deadlines strictly convex.</summary>
    const int DeadlineDecimals = 8;

    /// <summary>Draws a problem whose jobs are named 1 to n in order of deadline. The same arguments give the same problem.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number of jobs is outside 0 to 10^7, or the shape is unknown.</exception>
    public static DeadlinesProblem Generate(int jobCount, DeadlineShape shape, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(jobCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(jobCount, MaxJobs);
        if (!Enum.IsDefined(shape))
        {
            throw new ArgumentOutOfRangeException(nameof(shape), shape, "There is no such shape.");
        }

        var random = new Random(seed);
        var jobs = new DeadlineJob[jobCount];
        for (var j = 1; j <= jobCount; j++)
        {
            jobs[j - 1] = new(j.ToString(CultureInfo.InvariantCulture), Uniform(random), Deadline(j, jobCount, shape), Uniform(random));
        }

        return new DeadlinesProblem(jobs);
    }

    static decimal Uniform(Random random) => (decimal)(random.Next(Steps) + 1) / Steps;

    static decimal Deadline(decimal j, int n, DeadlineShape shape) => shape switch
    {
        DeadlineShape.Linear => j / 2,
        DeadlineShape.Mixed when 2 * j <= n => j / 4,
        _ => decimal.Round(j * j / (2 * n), DeadlineDecimals),
    };
}
