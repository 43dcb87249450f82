using CpEngine.Models.Batching;

namespace CpEngine.Models.Tests;

/// <summary>Random problems, and answers found without the code under test.</summary>
internal static class BatchingOracle
{
    /// <summary>Jobs in shuffled order, with precedences, deadlines and due dates in varying amounts.</summary>
    public static BatchingProblem Draw(int seed, int jobCount, int shortest = 0)
    {
        var random = new Random(seed);
        var (categories, density) = (random.Next(2, 5), random.NextDouble() * 3 / jobCount);
        var (deadlineShare, dueShare) = (random.Next(3) * 0.2, random.Next(3) * 0.4);
        var jobs = Enumerable.Range(0, jobCount).Select(j => new BatchingJob(
            $"j{j}",
            $"c{random.Next(categories)}",
            random.Next(shortest, 7),
            random.NextDouble() < deadlineShare ? random.Next(3, 22) : null,
            random.NextDouble() < dueShare ? random.Next(-1, 14) : null,
            random.Next(4))
        {
            After = [.. Enumerable.Range(0, j).Where(_ => random.NextDouble() < density).Select(i => $"j{i}")],
        }).ToArray();
        random.Shuffle(jobs);
        return new BatchingProblem(jobs);
    }

    /// <summary>The cost of every left-shifted schedule, by trying every order of the jobs.</summary>
    public static HashSet<BatchingCost> AllCosts(BatchingProblem problem)
    {
        HashSet<BatchingCost> costs = [];
        var starts = new long[problem.TaskCount];
        List<int> placed = [];
        Extend();
        return costs;

        // Each schedule needs only the order that lists its jobs by start.
        (long, int) Key(int job) => (starts[job], problem.TopologicalOrder.IndexOf(job));

        void Extend()
        {
            if (placed.Count == problem.TaskCount && CostIfValid(problem, starts) is { } cost)
            {
                costs.Add(cost);
            }

            for (var j = 0; j < problem.TaskCount; j++)
            {
                if (placed.Contains(j) || !problem.Predecessors[j].All(placed.Contains))
                {
                    continue;
                }

                starts[j] = placed.Where(i => problem.Predecessors[j].Contains(i) || Clash(problem, i, j))
                    .Select(i => starts[i] + problem.Durations[i]).Append(0).Max();
                if (placed.Count == 0 || Key(j).CompareTo(Key(placed[^1])) > 0)
                {
                    placed.Add(j);
                    Extend();
                    placed.RemoveAt(placed.Count - 1);
                }
            }
        }
    }

    public static BatchingCost? CostIfValid(BatchingProblem problem, long[] starts)
    {
        var jobs = Enumerable.Range(0, starts.Length).ToArray();
        var ends = Array.ConvertAll(jobs, j => starts[j] + problem.Durations[j]);
        if (jobs.Any(j => starts[j] < 0 || ends[j] > problem.Deadlines[j] || problem.Predecessors[j].Any(i => ends[i] > starts[j])
            || jobs.Any(i => Clash(problem, i, j) && starts[i] < ends[j] && starts[j] < ends[i])))
        {
            return null;
        }

        var categories = jobs.Where(j => ends[j] > starts[j]).OrderBy(j => starts[j]).Select(j => problem.CategoryOf[j]).ToArray();
        return new BatchingCost(
            ends.Append(0).Max(),
            jobs.Sum(j => problem.Weights[j] * Math.Max(0, ends[j] - problem.Dues[j] ?? 0)),
            categories.Where((category, i) => i == 0 || category != categories[i - 1]).Count());
    }

    static bool Clash(BatchingProblem problem, int i, int j) =>
        problem.CategoryOf[i] != problem.CategoryOf[j] && problem.Durations[i] > 0 && problem.Durations[j] > 0;
}
