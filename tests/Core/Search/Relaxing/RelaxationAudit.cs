using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Relaxing;
using CpEngine.Tree;

namespace CpEngine.Tests.Relaxing;

/// <summary>
/// Runs a search with a relaxation, and checks each of its rows, cuts and reasons against solutions that a plain search
/// has found: all of them that are good enough for the moment's bound on the cost.
/// </summary>
sealed class RelaxationAudit : INodeAdvisor
{
    readonly List<long[]> known = [];
    readonly HashSet<Row> seen = [];
    readonly WorkerModel model;
    readonly Trail trail;
    Relaxation relaxation;

    public RelaxationAudit(Model problem, bool isLean)
    {
        var plain = new TreeSearch(Relaxation.Translate(problem.Snapshot(), new(), isLean), new(), new(1));
        var (cost, state) = (plain.Model.Costs[0], plain.Model.State);
        while (plain.Run(long.MaxValue) is var outcome and not Outcome.Exhausted)
        {
            if (outcome == Outcome.Solution)
            {
                // Where variables are left open, their lower bounds need not be a solution.
                var variables = Enumerable.Range(0, state.SealedVariables);
                if (variables.All(variable => state.Trail.IsFixed(variable) || state.Trail.IsAbsent(variable)))
                {
                    known.Add([.. variables.Select(variable => state.Trail.Lower[2 * variable])]);
                }

                Optimum = CostOf(plain);
                plain.Require(cost.AtMost(Optimum.Value - 1));
            }
        }

        model = Relaxation.Translate(problem.Snapshot(), new(), isLean);
        trail = model.State.Trail;
    }

    /// <summary>The least cost, by the plain search.</summary>
    public long? Optimum { get; }

    public int Cuts { get; private set; }

    public int Reasons { get; private set; }

    /// <summary>The least cost, by the search with the relaxation.</summary>
    public long? Run(bool isLight)
    {
        var (search, best) = (new TreeSearch(model, new() { FirstRestart = 4 }, new(2)), (long?)null);
        if (search.SettleRoot())
        {
            (relaxation, search.Advisor) = (new(model, model.Costs[0], isLight), this);
            Assert.All(relaxation.ModelRows, Check);
        }

        while (search.Run(long.MaxValue) is var outcome and not Outcome.Exhausted)
        {
            relaxation.Steering = (Steering)(((int)relaxation.Steering + 1) % 3);
            if (outcome == Outcome.Solution)
            {
                var better = model.Costs[0].AtMost((best = CostOf(search)).Value - 1);
                known.RemoveAll(values => !Holds(values, better));
                search.Require(better);
            }
        }

        return best;
    }

    public Step? Examine()
    {
        var first = trail.Count;
        var step = relaxation.Examine();
        foreach (var cut in relaxation.Program.ActiveRows.Where(row => !seen.Contains(row)))
        {
            Check(cut);
            Cuts++;
        }

        var reason = new Vec<Literal>();
        for (var index = first; index < trail.Count; index++, reason.Clear())
        {
            // Conflict analysis may ask for any part of a step.
            var (entry, isWeakened) = (trail.Events[index], index % 2 == 0);
            var literal = new Literal(entry.Side, isWeakened ? entry.Old + 1 : entry.New);
            if (trail.Level > 0)
            {
                model.State.Explainer.ExplainEvent(index, literal.Bound, reason);
            }

            Check(reason, literal);
        }

        if (step?.Kind == StepKind.Failure)
        {
            model.State.Explainer.ExplainFailure(reason);
            Check(reason, Literal.False);
        }

        return step;
    }

    public Literal Revise(Literal decision) => relaxation.Revise(decision);

    public void Backtrack(int level) => relaxation.Backtrack(level);

    static long CostOf(TreeSearch search)
    {
        var objective = search.Model.Model.Objectives[0];
        return (objective.IsMaximized ? -1 : 1) * search.Solution[objective.Expression];
    }

    void Check(Vec<Literal> reason, Literal conclusion)
    {
        Reasons += known.Count > 0 ? 1 : 0;
        Assert.DoesNotContain(
            known,
            values => reason.Span.ToArray().All(premise => Holds(values, premise)) && !Holds(values, conclusion));
    }

    /// <summary>An absent variable is tried at whichever of its root bounds is the worse for the row.</summary>
    void Check(Row row)
    {
        seen.Add(row);
        foreach (var values in known)
        {
            var (least, most) = (Int128.Zero, Int128.Zero);
            foreach (var (index, weight) in row.Terms)
            {
                var (column, root) = (relaxation.Program.Columns[index], relaxation.Program.Bounds.AtRoot[index]);
                var value = column.At(values[column.Variable]);
                var (min, max) = IsAbsent(values, column.Variable) ? root : (value, value);
                least += Math.BigMul(weight, weight > 0 ? min : max);
                most += Math.BigMul(weight, weight > 0 ? max : min);
            }

            Assert.True(least >= row.Lower || row.Lower == -Row.Open, "A row's lower side excludes a solution.");
            Assert.True(most <= row.Upper || row.Upper == Row.Open, "A row's upper side excludes a solution.");
        }
    }

    bool IsAbsent(long[] values, int variable) =>
        trail.PresenceOf(variable) is var presence && !presence.HoldsAt(values[presence.Variable]);

    bool Holds(long[] values, Literal literal) =>
        literal.HoldsAt(values[literal.Variable]) || IsAbsent(values, literal.Variable);
}
