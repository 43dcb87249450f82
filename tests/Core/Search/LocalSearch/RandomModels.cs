namespace CpEngine.Tests.Search.LocalSearch;

/// <summary>Draws tiny scheduling models that mix what local search knows with what it might misread.</summary>
sealed class RandomModels
{
    const int Horizon = 11;

    readonly Model model = new();
    readonly List<IntervalVar> tasks = [], all = [];
    readonly Random random;

    RandomModels(Random random) => this.random = random;

    public static Model Draw(Random random) => new RandomModels(random).Draw();

    Model Draw()
    {
        for (int i = 0; i < 4; i++)
        {
            AddTask();
        }

        for (int i = random.Next(1, 3); i > 0; i--)
        {
            AddResource([.. all.Where(_ => random.Next(4) > 0)]);
        }

        for (int i = random.Next(3); i > 0; i--)
        {
            model.Add(Side(Time(Pick(all)), Time(Pick(all)), random.Next(-3, 4)));
        }

        Expr[] ends = [.. tasks.Where(_ => random.Next(5) > 0).Select(task => task.EndOr(0) + random.Next(2)), tasks[0].StartOr(1)];
        var named = model.NewIntVar("cost", -5, 10 * Horizon);
        model.Add(random.Next(3) switch { 0 => named == Expr.Max(ends), 1 => named >= Expr.Sum(ends), _ => named >= Expr.Max(ends) - 2 });
        model.Minimize(random.Next(6) switch { 0 => (2 * named) + 1, 1 => named - tasks[1].StartOr(0), 2 => Expr.Max(ends), _ => named });
        if (random.Next(4) == 0)
        {
            model.ThenMinimize(tasks[2].EndOr(0));
        }

        if (random.Next(3) == 0)
        {
            model.AddNoCrossingBreaks(all.Where(_ => random.Next(2) == 0).ToArray(), WorkCalendar.Repeating(random.Next(5, 7), [(0, 4)]));
        }

        return model;
    }

    void AddTask()
    {
        int length = random.Next(4), release = random.Next(-1, 3);
        var task = random.Next(12) switch
        {
            0 => model.NewElasticInterval("elastic", length, length + 1, release, Horizon),
            1 => model.NewOptionalInterval("optional", length, release, Horizon),
            2 => model.NewIntervalAt("fixed", release + 3, length),
            3 when tasks is [.., { IsOptional: false } last] => model.NewIntervalAt("sharing", last.Start + random.Next(2), length),
            4 or 5 or 6 => WithOptions(length, release),
            _ => model.NewInterval("plain", length, release, Horizon),
        };
        tasks.Add(task);
        all.Add(task);
    }

    IntervalVar WithOptions(int length, int release)
    {
        var parent = model.NewElasticInterval("parent", random.Next(2), 4, release, Horizon);
        IntervalVar[] options = [.. Enumerable.Range(0, 2)
            .Select(_ => model.NewOptionalInterval("option", length + random.Next(2), random.Next(3)))];
        model.AddAlternative(parent, options);
        all.AddRange(options);
        return parent;
    }

    void AddResource(IntervalVar[] users)
    {
        long[] demands = [.. users.Select(_ => (long)random.Next(4))];
        switch (random.Next(6))
        {
            case 0:
                model.AddCumulative(users, demands, random.Next(3, 5));
                break;
            case 1:
                model.AddCumulative(users, demands, StepFunction.Of((-1, 3), (2, 1), (4, 4)));
                break;
            case 2:
                foreach (var (a, b) in users.Zip(users.Skip(1)))
                {
                    model.Add((a.End + random.Next(2) <= b.Start) | (b.End <= a.Start));
                }

                break;
            case 3:
                model.Add(new NoOverlapWithSetups(users, SetupTimes.ByFamily(demands.Select(demand => (int)demand / 2), [1, 2])));
                break;
            default:
                model.Add(new NoOverlap(users, isStrict: random.Next(3) == 0));
                break;
        }
    }

    Constraint Side(IntVar x, IntVar y, int gap) => random.Next(7) switch
    {
        0 => x + gap == y,
        1 => x + y >= 6 + gap,
        2 => x != y + gap,
        3 => x >= 3 + gap,
        _ => x + gap <= y,
    };

    IntVar Time(IntervalVar task) => random.Next(2) == 0 ? task.Start : task.End;

    IntervalVar Pick(List<IntervalVar> from) => from[random.Next(from.Count)];
}
