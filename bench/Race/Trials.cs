namespace CpEngine.Race;

/// <summary>Tiny random models of each constraint and function, on which the two solvers must agree.</summary>
/// <remarks>
/// A translation that is too loose gives an answer that the checker refuses. One that is too tight loses the optimum
/// of a random objective.
/// </remarks>
internal sealed class Trials
{
    const int Count = 3, Deadline = 9;

    /// <summary>Each gives a constraint that is added in turn as it is, negated, and under a condition.</summary>
    static readonly (string Name, Func<Trials, Constraint> Make)[] Nestable =
    [
        ("no-overlap", t => new NoOverlap(t.tasks, isStrict: t.Next(2) == 0)),
        ("all setups", t =>
            new NoOverlapWithSetups(t.tasks, SetupTimes.ByMatrix(t.Matrix(), SetupScope.AllLaterTasks))),
        ("cumulative", t => new Cumulative(t.Uses(), t.Next(2) == 0 ? t.Steps(1) : t.numbers[0] + 1)),
        ("minimum usage", t => new MinimumUsage(t.Uses(), 2, 5, t.numbers[0])),
        ("reservoir", t => new Reservoir(t.tasks.SelectMany(t.Changes), min: 0, max: 3, initial: 1)),
        ("states", t => new SameState(t.tasks.Select(task => (task, t.Next(Count))), t.Matrix())),
        ("batches", t => new Batches(t.tasks.Select(task => (task, t.Next(2), 1L + t.Next(2))), room: 3)),
        ("alternative", t => new Alternative(t.Elastic(), [t.Optional(), t.Optional()])),
        ("span", t => new IntervalSpan(t.Elastic(), t.tasks)),
        ("no start", t => new NoStartInBreaks(t.tasks[0], t.Calendar())),
        ("no crossing", t => new NoCrossingBreaks(t.tasks[0], t.Calendar())),
        ("pause", t => new PauseOverBreaks(t.Elastic(), t.Calendar(), t.Next(4))),
        ("speed", t => new WorkAtSpeed(t.Elastic(), t.Steps(0), t.Next(6))),
        ("all different", t => new AllDifferent([.. t.numbers, t.tasks[0].Start])),
        ("table", t => new Table(t.numbers, t.Matrix())),
        ("inverse", t => new Inverse(t.numbers, [t.Number(), t.Number(), t.Number()])),
        ("quotient", t => (t.tasks[0].StartOr(3) - 4) / (t.numbers[0] - 1) == t.numbers[1] - 1),
        ("remainder", t => (t.tasks[0].EndOr(3) - 4) % ((2 * t.numbers[0]) - 2) == t.numbers[1] - 1),
        ("element", t => Expr.Element([t.tasks[0].LengthOr(1), 2], t.numbers[0]) <= t.tasks[1].Start),
        ("step function", t => t.Steps(-1).SumOver(t.tasks[0]) == t.Steps(0).At(t.tasks[1].End, ifAbsent: 2)),
        ("rectangles", t => new NoOverlap2D(t.tasks.Zip(t.NewTasks()), isStrict: t.Next(2) == 0)),
        ("solid rectangles", t => new NoOverlap2D(t.tasks.Select(_ => (t.Solid(), t.Solid())))),
        ("regular", t => new Regular(t.numbers, t.Automaton())),
        ("regular with a cost", t => new Regular(t.numbers, t.Automaton(), t.Number())),
        ("cardinality", t => new GlobalCardinality(t.numbers, [(0, t.Number()), (2, 1)], isClosed: t.Next(2) == 0)),
        ("bin packing", t =>
            new BinPacking(t.numbers.Select(bin => (bin, 1L + t.Next(2))), [t.Number(), t.Number() + 1])),
        ("lexicographic", t => new LexicographicOrder(t.numbers, [t.Number(), t.Number()], isStrict: t.Next(2) == 0)),
        ("value precedence", t => new ValuePrecedence(t.numbers, [1, 2, 0])),
    ];

    /// <summary>Each adds constraints that are translated only where they bind.</summary>
    static readonly (string Name, Action<Trials> Add)[] Binding =
    [
        ("circuit", t => t.model.AddCircuit(t.numbers)),
        ("subcircuit", t => t.model.AddSubcircuit(t.numbers)),
        ("next setups", t => t.model.AddNoOverlapWithSetups(t.tasks, t.Setups())),
        ("neighbours", t => t.Weigh(t.Sequence(), (one, task) => [one.Next(task), one.Previous(task), one.First()])),
        ("positions", t => t.Weigh(t.Sequence(), (one, task) => [one.Position(task)])),
        ("setup cost", t => t.weighed.Add(t.Sequence().SetupCost([0, 1, 2], t.Matrix(), [1L, 0, 2]))),
        ("setup tasks", t => t.weighed.AddRange(t.Sequence().AddSetupTasks(t.Calendar()).Select(w => w.EndOr(0)))),
        ("same order", t => t.model.AddSameOrder([t.Sequence(), t.model.AddSequence(t.NewTasks())])),
        ("pausing crew", t =>
            t.model.AddPausingCumulative(t.tasks.Select(task => (task, 1, t.Calendar())), t.Steps(1))),
        ("flow time", t => t.weighed.Add(t.model.AddFlowTime(t.tasks, SetupTimes.ByFamily([0, 1, 0], [1, 2])).Total)),
    ];

    readonly Model model = new();
    readonly List<Expr> weighed = [];
    readonly Random random;
    readonly IntervalVar[] tasks;
    readonly IntVar[] numbers;

    Trials(int seed)
    {
        random = new(seed);
        (tasks, numbers) = (NewTasks(), [Number(), Number(), Number()]);
    }

    public static IEnumerable<(string Name, Func<Entry> Build)> All(int rounds) =>
        from round in Enumerable.Range(0, rounds)
        from kind in Nestable.Select(one => (one.Name, Add: (Action<Trials>)(t => t.Add(one.Make(t), round))))
            .Concat(Binding).Index()
        select ($"{kind.Item.Name} {round}", (Func<Entry>)(() =>
            new Trials((100 * round) + kind.Index).With(kind.Item.Add)));

    Entry With(Action<Trials> add)
    {
        add(this);
        model.Minimize(Expr.WeightedSum(weighed, weighed.Select(_ => random.Next(-3, 4))));
        return new(model);
    }

    void Add(Constraint rule, int round) =>
        model.Add((round % 4) switch { 1 => !rule, 3 => rule.OnlyIf(Number() > 0), _ => rule });

    int Next(int limit) => random.Next(limit);

    IntVar Number()
    {
        var number = model.NewIntVar("number", 0, Count - 1);
        weighed.Add(number);
        return number;
    }

    IntervalVar[] NewTasks() => [.. Enumerable.Range(0, Count).Select(_ => Next(3) switch
    {
        0 => Elastic(),
        1 => Optional(),
        _ => Weighed(model.NewInterval("fixed", 1 + Next(3), 0, Deadline)),
    })];

    IntervalVar Solid() => Weighed(model.NewOptionalInterval("solid", 2 + Next(3), 0, Deadline));

    Automaton Automaton() =>
        new(0, [0, 1], Enumerable.Range(0, 9).Select(i => (i / 3, (long)i % 3, Next(Count), (long)Next(2))));

    IntervalVar Optional() => Weighed(model.NewOptionalInterval("optional", Next(4), 0, Deadline));

    IntervalVar Elastic() =>
        Weighed(model.NewElasticInterval(
            "elastic", 0, Deadline, 0, Deadline, Next(2) == 0 ? model.NewBoolVar("is") : null));

    IntervalVar Weighed(IntervalVar task)
    {
        weighed.AddRange([task.StartOr(4), task.EndOr(5)]);
        return task;
    }

    void Weigh(TaskSequence machine, Func<TaskSequence, IntervalVar, Expr[]> words) =>
        weighed.AddRange(tasks.SelectMany(task => words(machine, task)));

    (IntervalVar, IntVar)[] Uses() => [.. tasks.Select(task => (task, Next(2) == 0 ? Number() : 1))];

    (IntVar, long)[] Changes(IntervalVar task) => [(task.Start, -Next(3)), (task.End, Next(3))];

    long[][] Matrix() => [.. tasks.Select((_, a) => tasks.Select((_, b) => a == b ? 0L : Next(Count)).ToArray())];

    SetupTimes Setups() => SetupTimes.ByMatrix(Matrix(), SetupScope.NextTask).WithFirst([Next(2), Next(2), 0]);

    TaskSequence Sequence() => model.AddSequence(tasks, Setups());

    StepFunction Steps(int least) => StepFunction.Of((0, least + Next(3)), (3, least), (4 + Next(3), 2));

    WorkCalendar Calendar() => WorkCalendar.Repeating(4 + Next(2), [(Next(2), 3)]);
}
