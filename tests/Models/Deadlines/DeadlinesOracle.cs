namespace CpEngine.Models.Tests;

/// <summary>Random problems, and answers found without the code under test.</summary>
internal static class DeadlinesOracle
{
    /// <summary>
    /// Unsorted jobs, among them empty, worthless and hopeless ones. Every third problem has profits that follow durations.
    /// </summary>
    public static DeadlinesProblem Draw(int seed, int maxJobs, int maxDuration)
    {
        var random = new Random(seed);
        var count = random.Next(maxJobs + 1);
        var horizon = 1 + random.Next((count * maxDuration / 2) + 1);
        return new DeadlinesProblem(Enumerable.Range(0, count).Select(j =>
        {
            var duration = random.Next(maxDuration + 1);
            var profit = seed % 3 == 0 ? duration + (seed % 2 * maxDuration / 5) : random.Next(maxDuration + 1);
            return new DeadlineJob($"j{j}", duration, random.Next(-1, horizon), profit);
        }));
    }

    /// <summary>Lawler and Moore's dynamic programme, for whole numbers.</summary>
    public static long LawlerMoore(DeadlinesProblem problem)
    {
        var bestEndingAt = new long[1 + (int)problem.Jobs.Select(job => job.Deadline).Append(0).Max()];
        foreach (var job in problem.Jobs.OrderBy(job => job.Deadline))
        {
            for (var end = (int)job.Deadline; end >= job.Duration; end--)
            {
                bestEndingAt[end] = Math.Max(bestEndingAt[end], bestEndingAt[end - (int)job.Duration] + (long)job.Profit);
            }
        }

        return bestEndingAt.Max();
    }

    /// <summary>Asserts that the jobs are distinct and on time in this order, and returns their profit.</summary>
    public static decimal ProfitIfOnTime(DeadlinesProblem problem, IEnumerable<int> sequence)
    {
        var (time, profit, seen) = (0m, 0m, new HashSet<int>());
        foreach (var index in sequence)
        {
            var job = problem.Jobs[index];
            (time, profit) = (time + job.Duration, profit + job.Profit);
            Assert.True(seen.Add(index) && time <= job.Deadline, $"{job} is late or repeated");
        }

        return profit;
    }
}
