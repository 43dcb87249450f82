namespace CpEngine.FlatZinc.Translation;

/// <summary>
/// The disjunctive and cumulative constraints. A start and a duration become one interval, however many resources name them,
/// so that the search sees the same tasks as in a model written with intervals.
/// </summary>
internal sealed class Resources(Model model)
{
    private readonly Dictionary<(IntVar Start, IntVar Length, IntVar Presence), IntervalVar> tasks = [];
    private readonly Dictionary<IntVar, IntVar> clamped = [];

    // What the call being translated needs besides its resource: that amounts which could be negative are not.
    private readonly List<Constraint> provisos = [];

    /// <summary>The constraint that a call stands for; null if the predicate is not one of these.</summary>
    public Constraint? Translate(string name, Arguments a)
    {
        provisos.Clear();
        Constraint? resource = name switch
        {
            "fzn_disjunctive" => Disjunctive(Tasks(a, null), isStrict: false),
            "fzn_disjunctive_strict" => Disjunctive(Tasks(a, null), isStrict: true),
            "cpengine_disjunctive_opt" => Disjunctive(Tasks(a, a.Bools()), isStrict: false),
            "cpengine_disjunctive_strict_opt" => Disjunctive(Tasks(a, a.Bools()), isStrict: true),
            "fzn_cumulative" => Cumulative(a, Tasks(a, null)),
            "cpengine_cumulative_opt" => Cumulative(a, Tasks(a, a.Bools())),
            _ => null,
        };
        return provisos.Count == 0 ? resource : Constraint.All([.. provisos, resource!]);
    }

    public IntervalVar Task(IntVar start, IntVar length, BoolVar presence)
    {
        if (!tasks.TryGetValue((start, length, presence), out var task))
        {
            tasks[(start, length, presence)] = task = model.NewIntervalAt($"task {tasks.Count}", start, length, presence);
        }

        return task;
    }

    /// <summary>MiniZinc calls every disjunctive strict whose durations are positive, where it makes no difference.</summary>
    private static NoOverlap Disjunctive(IntervalVar[] tasks, bool isStrict) =>
        new(tasks, isStrict && Array.Exists(tasks, task => task.Length.LowerBound == 0));

    private Cumulative Cumulative(Arguments a, IntervalVar[] intervals) =>
        new(intervals.Zip(a.OfLength(intervals.Length, a.Ints()).Select(NotNegative)), a.Int());

    private IntervalVar[] Tasks(Arguments a, BoolVar[]? presences)
    {
        var starts = presences is null ? a.Ints() : a.OfLength(presences.Length, a.Ints());
        var lengths = a.OfLength(starts.Length, a.Ints());
        return [.. starts.Select((start, i) => Task(start, NotNegative(lengths[i]), presences?[i] ?? BoolVar.True))];
    }

    private IntVar NotNegative(IntVar amount)
    {
        if (amount.LowerBound >= 0)
        {
            return amount;
        }

        provisos.Add(amount >= 0);
        if (!clamped.TryGetValue(amount, out var positive))
        {
            clamped[amount] = positive = model.NewIntVar($"max({amount}, 0)", 0, Math.Max(0, amount.UpperBound));
            model.Add(positive == Expr.Max(amount, 0));
        }

        return positive;
    }
}
