namespace CpEngine.FlatZinc.Translation;

/// <summary>
/// The constraints over tasks. A start and a duration become one interval, however many constraints name them,
/// so that the search sees the same tasks as in a model written with intervals.
/// </summary>
internal sealed class Resources(Model model)
{
    readonly Dictionary<(IntVar Start, IntVar Length, IntVar Presence), IntervalVar> tasks = [];
    readonly Dictionary<IntVar, IntVar> clamped = [];

    // What the call being translated needs besides its resource: that amounts which could be negative are not.
    readonly List<Constraint> provisos = [];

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
            "fzn_cumulative" => Cumulative(a, Spans(a, null)),
            "cpengine_cumulative_opt" => Cumulative(a, Spans(a, a.Bools())),
            "cpengine_alternative" => Alternative(a.Bool(), a.Int(), a.Int(), Tasks(a, a.Bools())),
            "cpengine_diffn" => Rectangles(a, isStrict: true),
            "cpengine_diffn_nonstrict" => Rectangles(a, isStrict: false),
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

    /// <summary>
    /// An operation with a choice of machines may meet its resources only as optional tasks. Its own duration then shows in its
    /// precedences alone, as start + duration ≤ next. This gives each such operation an interval, which constrains nothing.
    /// </summary>
    /// <param name="sums">The pairs of variables that are added up in precedences.</param>
    public void AddOperations(IEnumerable<(IntVar Left, IntVar Right)> sums)
    {
        var starts = tasks.Keys.Select(task => task.Start).ToHashSet();
        var unclaimed = starts.Except(tasks.Keys.Where(task => task.Presence.LowerBound == 1).Select(task => task.Start)).ToHashSet();
        foreach (var (left, right) in unclaimed.Count == 0 ? [] : sums)
        {
            var (start, length) = starts.Contains(left) ? (left, right) : (right, left);
            if (length is { LowerBound: >= 0, UpperBound: <= VariableTable.Unbounded }
                && !starts.Contains(length) && unclaimed.Remove(start))
            {
                Task(start, length, BoolVar.True);
            }
        }
    }

    /// <summary>MiniZinc calls every disjunctive strict whose durations are positive, where it makes no difference.</summary>
    static NoOverlap Disjunctive(IntervalVar[] tasks, bool isStrict) =>
        new(tasks, isStrict && Array.Exists(tasks, task => task.Length.LowerBound == 0));

    Alternative Alternative(BoolVar presence, IntVar start, IntVar length, IntervalVar[] options) =>
        new(Task(start, NotNegative(length), presence), options);

    /// <summary>Models without option types write an optional task as a Boolean demand, and a machine as a capacity of 1.</summary>
    Constraint Cumulative(Arguments a, (IntVar Start, IntVar Length, BoolVar Presence)[] spans)
    {
        var (demands, capacity) = (a.OfLength(spans.Length, a.Ints()), a.Int());
        var loads = new (IntervalVar Interval, IntVar Demand)[spans.Length];
        for (var i = 0; i < loads.Length; i++)
        {
            var (start, length, presence) = spans[i];
            loads[i] = demands[i] is BoolVar isUsed && presence.LowerBound == 1
                ? (Task(start, length, isUsed), 1)
                : (Task(start, length, presence), NotNegative(demands[i]));
        }

        var isMachine = loads.Select(load => load.Demand).Append(capacity).All(amount => amount is { LowerBound: 1, UpperBound: 1 });
        return isMachine ? new NoOverlap(loads.Select(load => load.Interval)) : new Cumulative(loads, capacity);
    }

    NoOverlap2D Rectangles(Arguments a, bool isStrict)
    {
        var across = Tasks(a, null);
        return new(across.Zip(a.OfLength(across.Length, Tasks(a, null))), isStrict);
    }

    IntervalVar[] Tasks(Arguments a, BoolVar[]? presences) =>
        Array.ConvertAll(Spans(a, presences), span => Task(span.Start, span.Length, span.Presence));

    (IntVar Start, IntVar Length, BoolVar Presence)[] Spans(Arguments a, BoolVar[]? presences)
    {
        var starts = presences is null ? a.Ints() : a.OfLength(presences.Length, a.Ints());
        var lengths = a.OfLength(starts.Length, a.Ints());
        return [.. starts.Select((start, i) => (start, NotNegative(lengths[i]), presences?[i] ?? BoolVar.True))];
    }

    IntVar NotNegative(IntVar amount)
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
