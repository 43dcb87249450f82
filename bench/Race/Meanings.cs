using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine.Race;

/// <summary>
/// Spells constraints out as formulas: those that CP-SAT lacks, and any that stands inside a formula.
/// </summary>
/// <remarks>A comparison holds where an interval that it reads is absent, so most need no guard.</remarks>
internal sealed class Meanings(Horizon horizon)
{
    readonly Dictionary<ICalendar, StepCurve> curves = [];

    public static T FactOf<T>(Constraint constraint) => Description.Of(constraint).Facts.OfType<T>().Single();

    public static IEnumerable<(int A, int B)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(b => Enumerable.Range(0, b), (b, a) => (a, b));

    /// <summary>Whether a task is present and has a length.</summary>
    public static Constraint TakesTime(IntervalVar task) =>
        task.Length.LowerBound > 0 ? task.Presence : task.Presence & (task.Length > 0);

    /// <summary>A task does some work at a speed, and begins and ends while that is above 0.</summary>
    public static Constraint DoesWork(IntervalVar task, StepCurve speed, long work)
    {
        var (done, last) = (SumOver(speed, task), At(speed, task.End - 1, task));
        return work == 0 ? task.Length == 0
            : !task.Presence | ((At(speed, task.Start, task) > 0) & (done >= work) & (done - last < work));
    }

    public static Expr SumOver(StepCurve curve, IntervalVar task) =>
        new StepSumExpr(curve, task.Start, task.Length, task.End, task.Presence);

    public static Expr At(StepCurve curve, IntVar time, IntervalVar task) =>
        new StepSumExpr(curve, time, 1, null, task.Presence);

    /// <summary>Two tasks that take time keep apart, by a gap for each order.</summary>
    public static Constraint Apart(IntervalVar a, IntervalVar b, long forward = 0, long backward = 0) =>
        Constraint.Any([.. Empty(a), .. Empty(b), a.End + forward <= b.Start, b.End + backward <= a.Start]);

    /// <summary>1 while the calendar is open and 0 in its breaks, as far as the horizon reaches.</summary>
    public StepCurve CurveOf(ICalendar calendar)
    {
        if (!curves.TryGetValue(calendar, out var curve))
        {
            var breaks = ((WorkCalendar)calendar).BreaksBetween(horizon.Start - 1, horizon.Last + 1);
            (long, long)[] steps =
                [(long.MinValue, 1), .. breaks.SelectMany(b => new[] { (b.Start, 0L), (b.End, 1L) })];
            curves[calendar] = curve = StepFunction.Of(steps).Curve;
        }

        return curve;
    }

    /// <summary>A formula that means the same wherever the constraint's operands have values.</summary>
    /// <exception cref="NotSupportedException">There is none. The message names the constraint.</exception>
    public Constraint Of(Constraint constraint) => constraint switch
    {
        NoOverlap machine => AllPairs(machine.Intervals, (a, b) =>
            machine.IsStrict ? (a.End <= b.Start) | (b.End <= a.Start) : Apart(a, b)),
        NoOverlapWithSetups { Setups: { Scope: SetupScope.AllLaterTasks, HasFirst: false } setups } machine =>
            AllPairs([.. machine.Intervals.Index()], (a, b) =>
                Apart(a.Item, b.Item, setups.Between(a.Index, b.Index), setups.Between(b.Index, a.Index))),
        SameState states => AllPairs([.. states.ScopeIntervals.Zip(states.States)], (a, b) => a.Second == b.Second
            ? Constraint.All()
            : Apart(a.First, b.First, states.Changeover(a.Second, b.Second), states.Changeover(b.Second, a.Second))),
        Batches => Constraint.All([Aligned(FactOf<BatchFact>(constraint)), .. Description.Of(constraint).Implied]),
        Cumulative resource => Within(resource),
        MinimumUsage usage => Covers(usage),
        Reservoir => Within(FactOf<StockFact>(constraint)),
        Alternative choice => Constraint.All([
            Expr.Sum(choice.Options.Select(option => option.Presence)) == choice.Parent.Presence,
            .. choice.Options.Select(way => (way.Start == choice.Parent.Start) & (way.Length == choice.Parent.Length))
                .Zip(choice.Options, (same, way) => same.OnlyIf(way.Presence))]),
        IntervalSpan span => Covers(span.Parent, span.Parts),
        NoStartInBreaks or NoCrossingBreaks or PauseOverBreaks => Keeps(constraint, FactOf<CalendarFact>(constraint)),
        WorkAtSpeed when FactOf<SpeedFact>(constraint) is var (task, speed, work) => DoesWork(task, speed, work),
        AllDifferent => AllPairs(constraint.Operands, (a, b) => a != b),
        Table { Operands: [] } => Constraint.All(),
        Table table => Constraint.Any(
            table.Rows.Select(row => Constraint.All(table.Operands.Zip(row, (column, value) => column == value)))),
        Inverse { Operands: var both } => Constraint.All(
            both[..(both.Length / 2)].Select((image, i) => Expr.Element(both[(both.Length / 2)..], image) == i)),
        NoOverlap2D plane => AllPairs(plane.Rectangles, (a, b) => plane.IsStrict
            ? Constraint.Any(a.X.End <= b.X.Start, b.X.End <= a.X.Start, a.Y.End <= b.Y.Start, b.Y.End <= a.Y.Start)
            : Apart(a.X, b.X) | Apart(a.Y, b.Y)),
        Regular pattern => Accepts(pattern),
        GlobalCardinality counted => Constraint.All([
            .. counted.Counts.Select(count => Takers(counted.Items, count.Value) >= count.AtLeast),
            .. counted.Counts.Select(count => Takers(counted.Items, count.Value) <= count.AtMost),
            .. counted.Items.Where(_ => counted.IsClosed)
                .Select(item => Constraint.Any(counted.Counts.Select(count => item == count.Value)))]),
        BinPacking packing => Constraint.All([
            .. packing.Items.Select(item => (item.Bin >= 0) & (item.Bin < packing.Loads.Count)),
            .. packing.Loads.Select((load, bin) =>
                load == Expr.Sum(packing.Items.Select(item => item.Size * (item.Bin == bin).AsExpr())))]),
        LexicographicOrder order => order.First.Zip(order.Second).Reverse().Aggregate(
            order.First.Length + (order.IsStrict ? 1 : 0) <= order.Second.Length ? Constraint.All() : Constraint.Any(),
            (rest, pair) => (pair.First <= pair.Second) & ((pair.First < pair.Second) | rest)),
        ValuePrecedence { Operands: var sequence, Values: var values } => Constraint.All(
            from pair in values.Zip(values.Skip(1))
            from item in sequence.Index()
            select (item.Item != pair.Second) | (Takers(sequence[..item.Index], pair.First) >= 1)),
        _ when Description.Of(constraint) is { IsComplete: true } described && !IsLibrarys(constraint) =>
            Constraint.All(described.ToConstraints(Arithmetic.Instance)),
        _ => throw new NotSupportedException(
            $"The race cannot translate the {constraint.GetType().Name} constraint '{constraint}' to CP-SAT"
            + (IsLibrarys(constraint) ? " inside a formula." : ", since it does not describe itself completely.")),
    };

    /// <summary>The description of one of the library's own constraints would only lead back to it.</summary>
    public static bool IsLibrarys(Constraint constraint) => constraint.GetType().Assembly == typeof(NoOverlap).Assembly;

    static Constraint[] Empty(IntervalVar task) => task.Length.LowerBound > 0 ? [] : [task.Length == 0];

    static Constraint AllPairs<T>(IReadOnlyList<T> items, Func<T, T, Constraint> rule) =>
        Constraint.All(Pairs(items.Count).Select(pair => rule(items[pair.A], items[pair.B])));

    static Expr Takers(Expr[] items, long value) => Expr.Sum(items.Select(item => (item == value).AsExpr()));

    /// <summary>Follows the states that the automaton can be in.</summary>
    static Constraint Accepts(Regular pattern)
    {
        var (automaton, costs) = (pattern.Automaton, new List<Expr>());
        var isIn = new Dictionary<int, Constraint> { [automaton.Start] = Constraint.All() };
        foreach (var item in pattern.Sequence)
        {
            var steps = isIn.Keys.SelectMany(automaton.Leaving)
                .Select(step => (step.To, step.Cost, IsTaken: isIn[step.From] & (item == step.Value))).ToArray();
            costs.AddRange(steps.Select(step => step.Cost * step.IsTaken.AsExpr()));
            isIn = steps.GroupBy(step => step.To, step => step.IsTaken).ToDictionary(ways => ways.Key, Constraint.Any);
        }

        var accepts = Constraint.Any(isIn.Keys.Where(automaton.Accepting.Contains).Select(state => isIn[state]));
        return pattern.Cost is null ? accepts : accepts & (pattern.Cost == Expr.Sum(costs));
    }

    static Constraint Aligned(BatchFact oven) =>
        AllPairs(oven.Tasks, (a, b) => Apart(a, b) | ((a.Start == b.Start) & (a.End == b.End)));

    static Expr UsageAt(IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks, IntVar time) => Expr.Sum(
        tasks.Select(use => use.Demand
            * (use.Interval.Presence & (use.Interval.Start <= time) & (time < use.Interval.End)).AsExpr()));

    /// <summary>The usage can pass the capacity only where a task starts or the capacity steps.</summary>
    static Constraint Within(Cumulative resource)
    {
        var (tasks, level, profile) = (resource.Tasks, resource.Capacity.Level, resource.Capacity.Profile);
        return tasks.Count == 0 ? Constraint.All() : Constraint.All([
            level >= 0,
            .. tasks.Select(use => use.Interval).Select(task =>
                (UsageAt(tasks, task.Start) <= level + profile.At(task.Start, 0)).OnlyIf(task.Presence)),
            .. profile.Steps.Where(step => step.Start > long.MinValue)
                .Select(step => UsageAt(tasks, step.Start) <= level + step.Value)]);
    }

    /// <summary>The usage can fall short only where the window opens or a task ends.</summary>
    static Constraint Covers(MinimumUsage usage) => Constraint.All(
        usage.Tasks.Select(use => use.Interval.End).Append(usage.From).Select(time =>
            (time < usage.From) | (time >= usage.To) | (UsageAt(usage.Tasks, time) >= usage.Minimum)));

    static Constraint Within(StockFact stock) => Constraint.All(stock.Changes.Select(moment =>
    {
        var level = stock.Initial + Expr.Sum(stock.Changes.Select(
            other => other.Change * (Happens(other.Time) & (other.Time <= moment.Time)).AsExpr()));
        var (min, max) = (Math.Max(stock.Min, level.LowerBound), Math.Min(stock.Max, level.UpperBound));
        return ((level >= min) & (level <= max)).OnlyIf(Happens(moment.Time));

        static BoolVar Happens(IntVar time) => time.Info?.Presence ?? BoolVar.True;
    }));

    static Constraint Covers(IntervalVar whole, IReadOnlyList<IntervalVar> parts) => Constraint.All([
        .. parts.Select(part =>
            part.Presence.Implies(whole.Presence & (whole.Start <= part.Start) & (part.End <= whole.End))),
        whole.Presence.Implies(Constraint.Any(parts.Select(part => part.Presence & (part.Start == whole.Start)))),
        whole.Presence.Implies(Constraint.Any(parts.Select(part => part.Presence & (part.End == whole.End))))]);

    Constraint Keeps(Constraint rule, CalendarFact fact)
    {
        var (task, open) = (fact.Task, CurveOf(fact.Calendar));
        return rule is NoStartInBreaks ? task.Presence.Implies(At(open, task.Start, task) > 0)
            : rule is NoCrossingBreaks ? SumOver(open, task) == task.LengthOr(0)
            : DoesWork(task, open, fact.Work);
    }
}
