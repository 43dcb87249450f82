using CpEngine.Extending;
using CpEngine.Models.Deadlines;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine.Race;

/// <summary>States a model's constraints in CP-SAT, as an experienced user of it would.</summary>
internal sealed class ConstraintTranslator
{
    readonly Horizon horizon;
    readonly LogicTranslator logic;
    readonly TermTranslator terms;
    readonly SequenceTranslator sequences;
    readonly HashSet<Constraint> posted = [];

    ConstraintTranslator(ModelSnapshot model, Horizon horizon)
    {
        (this.horizon, logic) = (horizon, new(model, horizon));
        (terms, sequences) = (logic.Terms, new(logic, Post));
    }

    Sat.CpModel Target => terms.Target;

    /// <exception cref="NotSupportedException">A constraint has no translation. The message names it.</exception>
    public static TermTranslator Translate(ModelSnapshot model, Horizon horizon)
    {
        var translator = new ConstraintTranslator(model, horizon);
        var guards = LogicTranslator.Guards(model.Objectives.Select(objective => objective.Expression));
        foreach (var constraint in model.Constraints.Select(added => added.Constraint).Concat(guards))
        {
            translator.Post(constraint);
        }

        return translator.terms;
    }

    static IEnumerable<(long From, long To)> Windows(StepCurve open, long from, long to) =>
        Enumerable.Range(0, open.PieceCount).Where(piece => open.ValueOf(piece) > 0)
            .Select(piece => (From: Math.Max(from, open.StartOf(piece)), To: Math.Min(to, open.EndOf(piece))))
            .Where(window => window.From < window.To);

    /// <summary>Uses CP-SAT's own word for a constraint that binds, where there is one.</summary>
    void Post(Constraint constraint)
    {
        var operands = constraint.Operands;
        var isPlain = !Array.Exists(operands, operand => operand.IsOptional || operand.IsPartial);
        if ((constraint is not Comparison && !posted.Add(constraint)) || sequences.TryPost(constraint))
        {
            return;
        }

        switch (isPlain ? constraint : null)
        {
            case Junction { IsAll: true } all:
                all.Flatten().ForEach(Post);
                break;
            case NoOverlap machine:
                Post(machine);
                break;
            case Cumulative resource:
                Post(resource);
                break;
            case PausingCumulative:
                Post(Meanings.FactOf<PausingResourceFact>(constraint));
                break;
            case Reservoir:
                Post(Meanings.FactOf<StockFact>(constraint));
                break;
            case Alternative alternative:
                Post(alternative);
                break;
            case SameState states when states.Tasks.All(task => task.Interval.Length.Info is null):
                Post(states);
                break;
            case Batches:
                Post(logic.Meanings.Of(constraint));
                break;
            case NoCrossingBreaks or NoStartInBreaks when constraint.ScopeIntervals[0].Length.Info is null:
                PostStarts(Meanings.FactOf<CalendarFact>(constraint), isWhole: constraint is NoCrossingBreaks);
                break;
            case AllDifferent:
                Target.AddAllDifferent(operands.Select(terms.VariableOf));
                break;
            case Table { Operands: not [], Rows.Count: > 0 } table:
                var tuples = Target.AddAllowedAssignments(operands.Select(terms.VariableOf));
                table.Rows.ToList().ForEach(row => tuples.AddTuple(row));
                break;
            case Inverse when operands.Length > 0:
                var both = Array.ConvertAll(operands, terms.VariableOf);
                Target.AddInverse(both[..(both.Length / 2)], both[(both.Length / 2)..]);
                break;
            case NoOverlap2D plane when plane.ScopeIntervals.All(side => side.Length.LowerBound > 0):
                var rectangles = Target.AddNoOverlap2D();
                plane.Rectangles.ToList()
                    .ForEach(one => rectangles.AddRectangle(terms.IntervalOf(one.X), terms.IntervalOf(one.Y)));
                break;
            case Regular { Cost: null, Sequence: not [], Automaton: { Accepting.Count: > 0 } automaton }
                when automaton.Transitions is [_, ..] steps
                    && steps.DistinctBy(step => (step.From, step.Value)).Count() == steps.Length:
                var pattern = Target.AddAutomaton(
                    operands.Select(terms.VariableOf), automaton.Start, automaton.Accepting.Select(long.CreateChecked));
                Array.ForEach(steps, step => pattern.AddTransition(step.From, step.To, step.Value));
                break;
            case Circuit or Subcircuit:
                PostCircuit(operands, maySkip: constraint is Subcircuit || operands.Length == 1);
                break;
            case OnTimeProfit selection:
                Post(selection);
                break;
            case LeastFlow:
                // Its machine implies it.
                break;
            case not (null or Comparison or Junction or Negation)
                when !Meanings.IsLibrarys(constraint) && Description.Of(constraint).IsComplete:
                Post(logic.Meanings.Of(constraint));
                break;
            default:
                logic.Enforce(constraint);
                break;
        }
    }

    /// <summary>CP-SAT's no-overlap is strict, while its cumulative lets a task of length 0 lie anywhere.</summary>
    void Post(NoOverlap machine)
    {
        var tasks = machine.Intervals.Where(task => machine.IsStrict || task.Length.UpperBound > 0).ToList();
        if (machine.IsStrict || tasks.TrueForAll(task => task.Length.LowerBound > 0))
        {
            Target.AddNoOverlap(tasks.Select(terms.IntervalOf));
        }
        else
        {
            Target.AddCumulative(1).AddDemands(tasks.Select(terms.IntervalOf), tasks.Select(_ => 1));
        }
    }

    void Post(Cumulative resource)
    {
        if (resource.Tasks.Count > 0)
        {
            var load = NewLoad(resource.Capacity.Level, resource.Capacity.Profile);
            foreach (var (task, demand) in resource.Tasks.Where(use => use.Interval.Length.UpperBound > 0))
            {
                load.AddDemand(terms.IntervalOf(task), terms.Of(demand));
            }
        }
    }

    /// <summary>A task takes its demand in each open window, for as long as it lies in that window.</summary>
    void Post(PausingResourceFact crew)
    {
        var load = crew.Tasks.Length == 0 ? null : NewLoad(crew.Level, StepFunction.Of(crew.Profile));
        foreach (var (task, demand, calendar) in crew.Tasks.Zip(crew.Demands, crew.Calendars))
        {
            var open = logic.Meanings.CurveOf(calendar);
            logic.Enforce(Meanings.TakesTime(task)
                .Implies((Meanings.At(open, task.Start, task) > 0) & (Meanings.At(open, task.End - 1, task) > 0)));
            foreach (var (from, to) in Windows(open, task.Start.LowerBound, terms.Range(task.End).Max))
            {
                var (start, end) = (Clamped(task.Start), Clamped(task.End));
                var size = Target.NewIntVar(0, to - from, "");
                load!.AddDemand(
                    Target.NewOptionalIntervalVar(start, size, end, terms.LiteralOf(task.Presence), ""), demand);

                Sat.IntVar Clamped(IntVar time)
                {
                    var (low, clamped) =
                        (Target.NewIntVar(from, Math.Max(to, horizon.Last), ""), Target.NewIntVar(from, to, ""));
                    Target.AddMaxEquality(low, [terms.Of(time), terms.Of(from)]);
                    Target.AddMinEquality(clamped, [low, terms.Of(to)]);
                    return clamped;
                }
            }
        }
    }

    /// <summary>Fixed intervals fill the space between a capacity that changes and its peak.</summary>
    Sat.CumulativeConstraint NewLoad(IntVar level, StepFunction profile)
    {
        logic.Enforce(level >= 0);
        var (load, from) = (Target.AddCumulative(terms.Of(level + profile.Max)), horizon.Start);
        foreach (var until in profile.Steps.Select(step => step.Start).Append(horizon.Last))
        {
            if (until > from && profile[from] < profile.Max)
            {
                var dip = Target.NewFixedSizeIntervalVar(Sat.LinearExpr.Constant(from), until - from, "");
                load.AddDemand(dip, profile.Max - profile[from]);
            }

            from = Math.Max(from, until);
        }

        return load;
    }

    void Post(StockFact stock)
    {
        var reach = stock.Changes.Sum(item => Math.Abs(item.Change));
        var reservoir = Target.AddReservoirConstraint(
            Math.Max(stock.Min, stock.Initial - reach) - stock.Initial,
            Math.Min(stock.Max, stock.Initial + reach) - stock.Initial);
        foreach (var (time, change) in stock.Changes)
        {
            reservoir.AddOptionalEvent(terms.Of(time), change, terms.LiteralOf(time.Info?.Presence ?? BoolVar.True));
        }
    }

    /// <summary>A task of fixed length keeps to a calendar by the domain of its start.</summary>
    void PostStarts(CalendarFact fact, bool isWhole)
    {
        var (task, length) = (fact.Task, isWhole ? fact.Task.Length.Offset : 1);
        var starts = Windows(logic.Meanings.CurveOf(fact.Calendar), task.Start.LowerBound, horizon.Last + 1)
            .Where(window => window.To - window.From >= length)
            .Select(window => new[] { window.From, window.To - length });
        if (length > 0)
        {
            Target.AddLinearExpressionInDomain(
                terms.Of(task.Start), Google.OrTools.Util.Domain.FromIntervals([.. starts]))
                .OnlyEnforceIf(terms.LiteralOf(task.Presence));
        }
    }

    void PostCircuit(Expr[] successors, bool maySkip)
    {
        var circuit = successors.Length == 0 ? null : Target.AddCircuit();
        foreach (var (node, next) in successors.Index())
        {
            logic.Enforce((next >= 0) & (next < successors.Length));
            for (var other = 0; other < successors.Length; other++)
            {
                if (other != node || maySkip)
                {
                    circuit!.AddArc(node, other, logic.TruthOf(next == other));
                }
            }
        }
    }

    void Post(Alternative alternative)
    {
        var parent = alternative.Parent;
        Target.AddExactlyOne(alternative.Options.Select(option => option.Presence).Append(!parent.Presence).Select(terms.LiteralOf));
        foreach (var option in alternative.Options)
        {
            logic.Enforce(option.Start == parent.Start, terms.LiteralOf(option.Presence));
            logic.Enforce(option.Length == parent.Length, terms.LiteralOf(option.Presence));
        }
    }

    /// <summary>An order Boolean for each pair of different states.</summary>
    void Post(SameState states)
    {
        var tasks = states.ScopeIntervals.Zip(states.States).Where(task => task.First.Length.UpperBound > 0).ToArray();
        foreach (var (i, (first, state)) in tasks.Index())
        {
            foreach (var (second, other) in tasks.Skip(i + 1).Where(task => task.Second != state))
            {
                var isBefore = Target.NewBoolVar("");
                logic.Enforce(first.End + states.Changeover(state, other) <= second.Start, isBefore);
                logic.Enforce(second.End + states.Changeover(other, state) <= first.Start, isBefore.Not());
            }
        }
    }

    /// <summary>A running load for each deadline.</summary>
    void Post(OnTimeProfit selection)
    {
        var load = Sat.LinearExpr.Constant(0);
        foreach (var (j, runs) in selection.Runs.Index())
        {
            var next = Target.NewIntVar(0, selection.Jobs.Deadlines[j], "");
            Target.Add(next == load + (selection.Jobs.Durations[j] * terms.Of(runs)));
            load = next;
        }

        logic.Enforce(selection.Profit <= Expr.WeightedSum(selection.Runs, selection.Jobs.Profits));
    }
}
