namespace CpEngine.Bench;

/// <summary>Models with a value to beat: the optimum, or that of the rule that a planner would use.</summary>
static class Yardsticks
{
    /// <summary>A day in units of five minutes.</summary>
    const int Day = 288;

    public static (Model, long?) LeastCapacity()
    {
        var model = new Model();
        var capacity = model.NewIntVar("capacity", 0, 2_000);
        var tasks = Enumerable.Range(0, 2_000).Select(i => model.NewInterval("task", 4 + (2 * (i % 2)), deadline: 100));
        model.AddCumulative([.. tasks.Select(task => (task, (IntVar)1))], capacity);
        model.Minimize(capacity);
        return (model, 100);
    }

    /// <summary>Against grouping by family, in the order of their numbers.</summary>
    public static (Model, long?) Families()
    {
        var (model, random, kinds) = (new Model(), new Random(1), Enumerable.Range(0, 6).ToArray());
        long[][] costs =
            [.. kinds.Select(from => kinds.Select(to => from == to ? 0L : 10 + random.Next(40)).ToArray())];
        IntervalVar[] jobs = [.. Enumerable.Range(0, 60).Select(_ => model.NewInterval("job", 1 + random.Next(20)))];
        model.Minimize(model.AddSequence(jobs).SetupCost(jobs.Select((_, i) => i % kinds.Length), costs));
        return (model, kinds[1..].Sum(kind => costs[kind - 1][kind]));
    }

    /// <summary>Against running the tasks in order of release, each as soon as it can.</summary>
    public static (Model, long?) LengthByStart()
    {
        var (model, random, now) = (new Model(), new Random(1), 0L);
        long[] lengths =
            [.. Enumerable.Range(0, 14 * Day).Select(time => 2L + (Math.Abs((time % Day) - (Day / 2)) / 16))];
        var tasks = new List<IntervalVar>();
        foreach (var release in Enumerable.Range(0, 100).Select(_ => random.Next(200)).Order())
        {
            var extra = random.Next(8);
            tasks.Add(model.NewElasticInterval("task", 1, 40, release, lengths.Length));
            model.Add(tasks[^1].Length == Expr.Element(lengths, tasks[^1].Start) + extra);
            now = Math.Max(now, release);
            now += lengths[now] + extra;
        }

        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Max(tasks.Select(task => (Expr)task.End)));
        return (model, now);
    }

    /// <summary>Against giving each task, the hungriest first, the cheapest start that is free.</summary>
    public static (Model, long?) CostByStart()
    {
        var (model, random, greedy) = (new Model(), new Random(1), 0L);
        long[] prices = [.. Enumerable.Range(0, 7 * Day)
            .Select(time => 5L + Math.Abs((time % Day / 12) - 4) + (time / 12 * 7 % 5))];
        var (isBusy, tasks, costs) = (new bool[prices.Length], new List<IntervalVar>(), new List<Expr>());
        foreach (var power in Enumerable.Range(0, 100).Select(_ => 1 + random.Next(9)).OrderDescending())
        {
            var length = 3 + random.Next(12);
            tasks.Add(model.NewInterval("task", length, 0, prices.Length));
            costs.Add(power * Expr.Element(prices, tasks[^1].Start));
            var start = Enumerable.Range(0, prices.Length - length + 1)
                .Where(time => !isBusy.AsSpan(time, length).Contains(true)).MinBy(time => prices[time]);
            isBusy.AsSpan(start, length).Fill(true);
            greedy += power * prices[start];
        }

        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Sum(costs));
        return (model, greedy);
    }
}
