using System.Globalization;
using CpEngine;

/// <summary>A job shop as a user would write it against the API, with the side constraints that such shops often have.</summary>
sealed class Shop
{
    readonly Model model = new();
    readonly IntervalVar[][] jobs;
    readonly long load;

    Shop((int Machine, int Duration)[][] routes)
    {
        jobs = [.. routes.Select((route, job) => route.Select((step, i) => model.NewInterval($"{job}.{i}", step.Duration)).ToArray())];
        foreach (var (before, after) in Steps)
        {
            model.Add(before.End <= after.Start);
        }

        var machines = routes.SelectMany(route => route).Zip(Tasks).GroupBy(pair => pair.First.Machine).ToArray();
        Array.ForEach(machines, machine => model.AddNoOverlap(machine.Select(pair => pair.Second)));
        load = machines.Max(machine => machine.Sum(pair => (long)pair.First.Duration));
    }

    IEnumerable<IntervalVar> Tasks => jobs.SelectMany(job => job);

    IEnumerable<(IntervalVar Before, IntervalVar After)> Steps => jobs.SelectMany(job => job.Zip(job.Skip(1)));

    /// <summary>A file in the usual format, or a size such as 50x20 for a random shop.</summary>
    public static Shop From(string source)
    {
        if (File.Exists(source))
        {
            var rows = File.ReadLines(source).Where(line => line.Trim() is [not '#', ..]).Skip(1).Select(line => Numbers(line, null));
            return new([.. rows.Select(row => row.Chunk(2).Select(pair => (pair[0], pair[1])).ToArray())]);
        }

        var (size, random) = (Numbers(source, ['x']), new Random(1));
        return new([.. Enumerable.Range(0, size[0]).Select(_ => Route(size[1], random))]);
    }

    public Model With(string variant)
    {
        model.Minimize(Expr.Max(jobs.Select(job => job[^1].End)));
        switch (variant)
        {
            case "plain":
                break;
            case "side":
                AddSideConstraints();
                break;
            case "calendar":
                model.AddNoCrossingBreaks(Tasks, WorkCalendar.Repeating(600, [(0, 480)]));
                break;
            case "lags":
                Steps.ToList().ForEach(step => model.Add(step.After.Start <= step.Before.End + 300));
                break;
            case "earliness":
                MinimizeDeviation();
                break;
            default:
                throw new ArgumentException($"There is no variant '{variant}'.");
        }

        return model;
    }

    static int[] Numbers(string text, char[]? separators) =>
        [.. text.Split(separators, StringSplitOptions.RemoveEmptyEntries).Select(word => int.Parse(word, CultureInfo.InvariantCulture))];

    static (int Machine, int Duration)[] Route(int machines, Random random)
    {
        var route = Enumerable.Range(0, machines).Select(machine => (machine, random.Next(1, 100))).ToArray();
        random.Shuffle(route);
        return route;
    }

    /// <summary>A release, an order between jobs, a maximum lag, a shared tool, and a choice between two deadlines.</summary>
    void AddSideConstraints()
    {
        model.Add(jobs[0][0].Start >= load / 10);
        model.Add(jobs[1][^1].End <= jobs[2][^1].Start);
        model.Add(jobs[3][1].Start <= jobs[3][0].End + 20);
        model.AddCumulative(jobs.Select(job => (job[job.Length / 2], (IntVar)1)), 3);
        model.Add((jobs[4][^1].End <= load) | (jobs[5][^1].End <= load));
    }

    /// <summary>Each job should end at its due date, neither earlier nor later.</summary>
    void MinimizeDeviation()
    {
        var random = new Random(2);
        var deviations = jobs
            .Select(job => (End: job[^1].End, Due: job.Sum(task => task.Length.LowerBound) + random.NextInt64(load * 3 / 2)))
            .Select(job => (random.Next(1, 5) * Expr.Max(0, job.Due - job.End)) + (random.Next(1, 10) * Expr.Max(0, job.End - job.Due)));
        model.Minimize(Expr.Sum(deviations));
    }
}
