using CpEngine.Models.Qualification;

namespace CpEngine.Models.Tests;

/// <summary>Small random problems, and their values by enumeration in code that shares nothing with the product.</summary>
internal static class QualificationOracle
{
    public static readonly QualificationProblem Example =
        new(2, [new(9, 25, 1, [1]), new(6, 26, 1, [0, 1]), new(1, 21, 1, [0, 1])], [0, 0, 0, 1, 1, 1, 2, 2, 2, 2]);

    public static QualificationProblem RandomProblem(Random random, int mostJobs, int leastDuration = 1)
    {
        int machines = random.Next(1, 4), families = random.Next(1, 4);
        JobFamily Family() => new(random.Next(leastDuration, 4), random.Next(1, 9), random.Next(3),
            [.. Enumerable.Range(0, machines).Where(_ => random.Next(3) > 0).DefaultIfEmpty(random.Next(machines))]);
        return new QualificationProblem(
            machines,
            Enumerable.Range(0, families).Select(_ => Family()),
            Enumerable.Range(0, random.Next(1, mostJobs + 1)).Select(_ => random.Next(families)));
    }

    /// <summary>The best values with flow first; null if there is no schedule. Idle time never lowers the flow.</summary>
    public static (long Flow, long Losses)? FlowFirst(QualificationProblem problem) =>
        Sequencings(problem).SelectMany(sequences => Timings(problem, sequences, idles: false)).Cast<(long, long)?>().Min();

    /// <summary>The best values with losses first; null if there is no schedule.</summary>
    public static (long Flow, long Losses)? LossesFirst(QualificationProblem problem) =>
        FewestLosses(Sequencings(problem).SelectMany(sequences => Timings(problem, sequences, idles: true)));

    public static (long Flow, long Losses)? FewestLosses(IEnumerable<(long Flow, long Losses)> values) =>
        values.OrderBy(value => (value.Losses, value.Flow)).Cast<(long, long)?>().FirstOrDefault();

    /// <summary>Every way to share and order the jobs, as families on machines.</summary>
    public static IEnumerable<int[][]> Sequencings(QualificationProblem problem)
    {
        IEnumerable<int[][]> all = [[.. Enumerable.Repeat(Array.Empty<int>(), problem.MachineCount)]];
        foreach (int family in problem.FamilyOf)
        {
            var longer =
                from sequences in all
                from machine in problem.Families[family].Machines
                from at in Enumerable.Range(0, sequences[machine].Length + 1)
                select sequences.Select((jobs, m) => m == machine ? [.. jobs[..at], family, .. jobs[at..]] : jobs).ToArray();
            all = longer.DistinctBy(sequences => string.Join('|', sequences.Select(jobs => string.Concat(jobs)))).ToList();
        }

        return all;
    }

    /// <summary>The values of every timing of the sequences that meets the thresholds.</summary>
    public static IEnumerable<(long Flow, long Losses)> Timings(QualificationProblem problem, int[][] sequences, bool idles)
    {
        IEnumerable<long[][]> all = [[]];
        foreach (int[] sequence in sequences)
        {
            var options = Starts(problem, sequence, idles).ToList();
            all = all.SelectMany(earlier => options.Select(starts => (long[][])[.. earlier, starts]));
        }

        return all.Select(starts => Values(problem, sequences, starts));
    }

    /// <summary>Asserts that a plan runs every job within the rules, and has the values that it claims.</summary>
    public static void Check(QualificationProblem problem, Plan plan)
    {
        Assert.Equal(problem.FamilyOf.Order(), plan.Sequences.SelectMany(sequence => sequence).Order());
        for (int machine = 0; machine < problem.MachineCount; machine++)
        {
            var (sequence, starts) = (plan.Sequences[machine], plan.Starts[machine]);
            for (int i = 0; i < sequence.Length; i++)
            {
                var (earliest, latest) = Window(problem, sequence, starts[..i]);
                Assert.InRange(starts[i], earliest, latest);
                Assert.Contains(machine, problem.Families[sequence[i]].Machines);
            }
        }

        Assert.Equal(Values(problem, plan.Sequences, plan.Starts), (plan.Flow, plan.Losses));
    }

    static IEnumerable<long[]> Starts(QualificationProblem problem, int[] sequence, bool idles) => sequence.Aggregate(
        (IEnumerable<long[]>)[[]],
        (prefixes, _) =>
            from starts in prefixes
            let window = Window(problem, sequence, starts)
            from start in Enumerable.Range((int)window.Earliest, (int)Math.Clamp(window.Latest - window.Earliest + 1, 0, idles ? 99 : 1))
            select (long[])[.. starts, start]);

    static (long Earliest, long Latest) Window(QualificationProblem problem, int[] sequence, long[] starts)
    {
        int i = starts.Length;
        var family = problem.Families[sequence[i]];
        long earliest =
            i == 0 ? 0 : starts[^1] + problem.Families[sequence[i - 1]].Duration + (sequence[i - 1] == sequence[i] ? 0 : family.Setup);
        return (earliest, LastStart(sequence, starts, sequence[i]) + family.Threshold);
    }

    static long LastStart(int[] sequence, long[] starts, int family) =>
        starts.Where((_, i) => sequence[i] == family).LastOrDefault();

    static (long Flow, long Losses) Values(QualificationProblem problem, int[][] sequences, long[][] starts)
    {
        long[] ends = [.. sequences.SelectMany((sequence, m) => sequence.Select((f, i) => starts[m][i] + problem.Families[f].Duration))];
        long losses = problem.FamilyOf.Distinct().Sum(f =>
            problem.Families[f].Machines.Count(m => LastStart(sequences[m], starts[m], f) + problem.Families[f].Threshold < ends.Max()));
        return (ends.Sum(), losses);
    }
}
