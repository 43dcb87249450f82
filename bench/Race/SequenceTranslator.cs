using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine.Race;

/// <summary>States the rules on the order of a machine, through a circuit over its tasks and a depot.</summary>
/// <param name="logic">Translates formulas.</param>
/// <param name="post">Translates a constraint that binds, once.</param>
internal sealed class SequenceTranslator(LogicTranslator logic, Action<Constraint> post)
{
    readonly Dictionary<Constraint, List<Arc>> circuits = [];

    Sat.CpModel Target => logic.Terms.Target;

    /// <returns>False if the constraint is of another kind.</returns>
    public bool TryPost(Constraint constraint)
    {
        switch (constraint)
        {
            case NoOverlapWithSetups { Setups: var setups } machine:
                post(machine.WithoutSetups);
                Post(machine, setups);
                return true;
            case NeighbourRule { Operands: var neighbours } rule:
                OnEachArc(rule.Lineup, (from, to) => rule.IsNext ? neighbours[from] == to : neighbours[to] == from);
                return true;
            case PositionRule { Operands: var places, Lineup.Depot: var depot } rule:
                OnEachArc(rule.Lineup, (from, to) => to == depot
                    ? Constraint.All()
                    : places[to] == (from == to ? -1 : from == depot ? 0 : places[from] + 1));
                return true;
            case SetupCostRule rule:
                var arcs = ArcsOf(rule.Lineup);
                Target.Add(logic.Terms.Of(rule.Operands[0]) == Sat.LinearExpr.WeightedSum(
                    arcs.Select(arc => arc.IsTaken), arcs.Select(arc => rule.Costs.OnArc(arc.From, arc.To))));
                return true;
            case SetupWorkRule rule:
                Post(rule.Lineup, Meanings.FactOf<SetupWorkFact>(rule));
                return true;
            case SameOrderRule:
                Extending.Description.Of(constraint).Implied.ForEach(post);
                Post(Meanings.FactOf<SameOrderFact>(constraint));
                return true;
            default:
                return false;
        }
    }

    void Post(NoOverlapWithSetups machine, SetupTimes setups)
    {
        var tasks = machine.ScopeIntervals;
        if (setups.Scope == SetupScope.NextTask || setups.HasFirst)
        {
            ArcsOf(new(machine, tasks, setups));
        }

        foreach (var (a, b) in setups.Scope == SetupScope.AllLaterTasks ? Meanings.Pairs(tasks.Length) : [])
        {
            logic.Enforce(Meanings.Apart(tasks[a], tasks[b], setups.Between(a, b), setups.Between(b, a)));
        }
    }

    void Post(Lineup lineup, SetupWorkFact fact)
    {
        var (tasks, works, open) = (lineup.Tasks, fact.Intervals, logic.Meanings.CurveOf(fact.Calendar));
        var amounts = new Dictionary<(int Task, long Work), Constraint>();
        OnEachArc(lineup, (from, to) =>
            to == lineup.Depot ? Constraint.All()
            : from == to ? (works[to].Length == 0) & (works[to].Start == tasks[to].Start)
            : Does(to, lineup.Setups!.OnArc(from, to)) & (works[to].End <= tasks[to].Start)
                & (works[to].Start >= (from == lineup.Depot ? 0 : tasks[from].End)));

        Constraint Does(int task, long work) => amounts.TryGetValue((task, work), out var known)
            ? known
            : amounts[(task, work)] = Meanings.DoesWork(works[task], open, work);
    }

    void Post(SameOrderFact fact)
    {
        foreach (var (a, b) in Meanings.Pairs(fact.Machines.FirstOrDefault()?.Length ?? 0))
        {
            var isFirst = Target.NewBoolVar("");
            foreach (var tasks in fact.Machines)
            {
                var both = Meanings.TakesTime(tasks[a]) & Meanings.TakesTime(tasks[b]);
                logic.Enforce(both.Implies(tasks[a].End <= tasks[b].Start), isFirst);
                logic.Enforce(both.Implies(tasks[b].End <= tasks[a].Start), isFirst.Not());
            }
        }
    }

    void OnEachArc(Lineup lineup, Func<int, int, Constraint> rule) =>
        ArcsOf(lineup).ForEach(arc => logic.Enforce(rule(arc.From, arc.To), arc.IsTaken));

    /// <summary>A task that takes no part has an arc to itself, and so has the depot of an empty machine.</summary>
    List<Arc> ArcsOf(Lineup lineup)
    {
        post(lineup.Machine);
        if (circuits.TryGetValue(lineup.Machine, out var known))
        {
            return known;
        }

        var (tasks, depot, circuit) = (lineup.Tasks, lineup.Depot, Target.AddCircuit());
        List<Arc> arcs = [.. tasks.Select((task, i) => new Arc(i, i, logic.TruthOf(!Meanings.TakesTime(task))))];
        arcs.Add(new(depot, depot, logic.TruthOf(!Constraint.Any(tasks.Select(Meanings.TakesTime)))));
        foreach (var (from, to) in Meanings.Pairs(depot + 1).SelectMany(pair => new[] { pair, (pair.B, pair.A) }))
        {
            arcs.Add(new(from, to, Target.NewBoolVar("")));
            var setup = lineup.Setups?.OnArc(from, to) ?? 0;
            if (to != depot && (from != depot || lineup.Setups is { HasFirst: true }))
            {
                logic.Enforce(tasks[to].Start >= (from == depot ? 0 : tasks[from].End) + setup, arcs[^1].IsTaken);
            }
        }

        arcs.ForEach(arc => circuit.AddArc(arc.From, arc.To, arc.IsTaken));
        return circuits[lineup.Machine] = arcs;
    }

    readonly record struct Arc(int From, int To, Sat.ILiteral IsTaken);
}
