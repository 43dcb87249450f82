namespace CpEngine.Tests.Soundness;

/// <summary>A random scheduling model that is too large for brute force, and can be written down in several equivalent ways.</summary>
sealed class Workshop
{
    const long Horizon = 45;

    readonly Random random;
    readonly bool isMirrored;
    readonly List<Constraint> rules = [];

    /// <param name="seed">Decides the problem.</param>
    /// <param name="isMirrored">Whether the engine sees time run backwards.</param>
    /// <param name="isShuffled">Whether constraints, and the tasks within them, come in another order.</param>
    public Workshop(int seed, bool isMirrored = false, bool isShuffled = false)
    {
        (random, this.isMirrored) = (new(seed), isMirrored);
        var (order, machines, hasOptions) = (new Random(~seed), random.Next(1, 3), random.Next(2) == 0);
        IEnumerable<T> Listed<T>(IEnumerable<T> items) => isShuffled ? items.ToList().OrderBy(_ => order.Next()) : items;

        Tasks = [.. Enumerable.Range(0, random.Next(5, 7) + machines).Select(i => NewTask($"t{i}", hasOptions))];
        foreach (var machine in Tasks.GroupBy(_ => random.Next(machines)))
        {
            rules.Add(new NoOverlap(Listed(machine)));
        }

        if (machines > 1 && random.Next(2) == 0)
        {
            rules.Add(new Cumulative(Listed(Tasks.Select(task => (task, (IntVar)random.Next(0, 3)))), 3));
        }

        for (var count = random.Next(5); count > 0; count--)
        {
            rules.Add(SideConstraint());
        }

        foreach (var rule in Listed(rules))
        {
            Model.Add(rule);
        }

        Model.Minimize(Objective());
    }

    public Model Model { get; } = new();

    public IntervalVar[] Tasks { get; }

    IntervalVar NewTask(string name, bool hasOptions)
    {
        var (length, release, deadline) = (random.Next(1, 7), random.Next(10), Horizon - random.Next(22));
        var presence = hasOptions && random.Next(3) == 0 ? Model.NewBoolVar($"{name} runs") : null;
        var longest = length + (hasOptions && random.Next(4) == 0 ? 2 : 0);
        return Model.NewElasticInterval(
            name, length, longest, isMirrored ? Horizon - deadline : release, isMirrored ? Horizon - release : deadline, presence);
    }

    IntVar Start(IntervalVar task) => isMirrored ? -task.End + Horizon : task.Start;

    IntVar End(IntervalVar task) => isMirrored ? -task.Start + Horizon : task.End;

    Expr EndOr(IntervalVar task, long ifAbsent) => isMirrored ? Horizon - task.StartOr(Horizon - ifAbsent) : task.EndOr(ifAbsent);

    Constraint SideConstraint()
    {
        var first = random.Next(Tasks.Length - 1);
        var (a, b, c) = (Tasks[first], Tasks[random.Next(first + 1, Tasks.Length)], Tasks[random.Next(Tasks.Length)]);
        return random.Next(5) switch
        {
            0 => End(a) + random.Next(3) <= Start(b),
            1 => (End(a) <= Start(b)) & (Start(b) <= End(a) + random.Next(4)),
            2 => (End(a) + 2 <= Start(b)) | (End(b) + 3 <= Start(a)) | (Start(c) >= 12),
            3 => Start(a) + Start(b) >= End(c) + random.Next(8),
            _ => Start(a) >= random.Next(12),
        };
    }

    Expr Objective() => random.Next(4) switch
    {
        0 => Expr.Max(Tasks.Select(task => EndOr(task, 0))) + Expr.Sum(Tasks.Select(task => random.Next(2, 6) * !task.Presence)),
        1 => Expr.Sum(Tasks.Select(task => random.Next(1, 4) * EndOr(task, 25))),
        2 => Expr.Sum(Tasks.Select(task => random.Next(1, 4) * Expr.Max(0, EndOr(task, 25) - random.Next(5, 20)))),
        _ => Expr.Sum(Tasks.Select(task => Expr.Max(0, (2 * EndOr(task, 25)) - random.Next(10, 40)))) - EndOr(Tasks[0], 0),
    };
}
