namespace CpEngine.Tests.Soundness;

/// <summary>
/// A random model of a few tasks under prices, speeds, batches and crews that pauses free. The same seed gives the same
/// model in any unit of time, from any origin.
/// </summary>
sealed class TimedModel
{
    readonly Random random;
    readonly long unit;
    readonly long origin;
    readonly List<(IntervalVar Task, WorkCalendar Calendar)> tasks = [];

    /// <param name="seed">Decides the problem.</param>
    /// <param name="unit">Multiplies every time and length.</param>
    /// <param name="origin">Is added to every time.</param>
    /// <param name="horizon">A deadline for all tasks, before it is scaled.</param>
    /// <param name="mostTasks">The most tasks.</param>
    public TimedModel(int seed, long unit = 1, long origin = 0, long? horizon = null, int mostTasks = 4)
    {
        (random, this.unit, this.origin) = (new(seed), unit, origin);
        for (var count = random.Next(2, mostTasks + 1); count > 0; count--)
        {
            AddTask($"t{tasks.Count}", horizon);
        }

        for (var count = random.Next(1, 4); count > 0; count--)
        {
            Description += $"{Model.Add(Rule())}\n";
        }

        var absences = Expr.Sum(tasks.Select(use => Length(5, 30) * !use.Task.Presence));
        var prices = Steps(random.Next(4) == 0 ? -2 : 0, 5, last: random.Next(4));
        Model.Minimize(absences + random.Next(4) switch
        {
            0 => Expr.Max(tasks.Select(use => use.Task.EndOr(origin))) - origin,
            1 => Expr.Sum(tasks.Select(use => unit * prices.At(use.Task.Start, ifAbsent: 1))),
            2 => Expr.Sum(tasks.Select(use => prices.SumOver(use.Task) + use.Task.EndOr(origin) - origin)),
            _ => Expr.Sum(tasks.Select(use => prices.SumOver(use.Task))),
        });
        Description += $"minimise {Model.Objectives[0].Expression}, at prices {prices}";
    }

    public Model Model { get; } = new();

    public string Description { get; private set; } = "";

    long Time(long value) => origin + (unit * value);

    long Length(int min, int max) => unit * random.Next(min, max + 1);

    StepFunction Steps(int min, int max, long last) => StepFunction.Of(
        (origin, random.Next(min, max + 1)),
        (Time(random.Next(1, 4)), random.Next(min, max + 1)),
        (Time(random.Next(4, 8)), last));

    void AddTask(string name, long? horizon)
    {
        var (release, length, kind) = (Time(random.Next(3)), Length(1, 3), random.Next(6));
        long? deadline = horizon is { } last ? Time(last) : null;
        var presence = random.Next(5) == 0 ? Model.NewBoolVar($"{name} runs") : null;
        var pause = random.Next(1, 6);
        var calendar = kind > 1 ? WorkCalendar.AlwaysOpen : WorkCalendar.FromBreaks([(Time(pause), Time(pause + 2))]);
        var speed = Steps(0, 3, last: random.Next(1, 3));
        var task = kind switch
        {
            0 or 1 => Model.NewPausingInterval(name, length, calendar, release, deadline, presence),
            2 => Model.NewIntervalAtSpeed(name, 2 * length, speed, release, deadline, presence),
            3 => Model.NewElasticInterval(name, length, length + Length(1, 2), release, deadline, presence),
            _ => Model.NewInterval(name, length, release, deadline, presence),
        };
        if (horizon is { } limit)
        {
            Model.Add(task.Length <= unit * limit);
        }

        Description += $"{name}: kind {kind}, length {length}, from {release}, pause {pause}, {speed}, {presence}\n";
        tasks.Add((task, calendar));
    }

    Constraint Rule()
    {
        var pair = tasks.OrderBy(_ => random.Next()).Select(use => use.Task).ToArray();
        var (a, b) = (pair[0], pair[1]);
        return random.Next(9) switch
        {
            0 => a.End + Length(-1, 2) <= b.Start,
            1 => (a.Start + Length(0, 2) <= b.Start) & (b.End <= a.End + Length(0, 3)),
            2 => new NoOverlap(pair),
            3 or 4 => new Batches([.. pair.Select(task => (task, random.Next(4) / 3, (long)random.Next(1, 3)))], 3),
            5 or 6 or 7 => new PausingCumulative(
                [.. tasks.Select(use => (use.Task, (long)random.Next(1, 3), use.Calendar))], Steps(0, 3, last: 2)),
            _ => Steps(0, 4, last: random.Next(3)).SumOver(a) <= Length(0, 6),
        };
    }
}
