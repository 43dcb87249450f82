using System.Collections.Concurrent;
using CpEngine.Differences;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Tree;

namespace CpEngine.Tests.Soundness;

/// <summary>
/// Watches each worker of a solve with an optimal solution in hand. Until the worker asks for a better one, no clause
/// that it learns or receives may exclude that solution, nor any inference from decisions that the solution agrees
/// with.
/// </summary>
sealed class Audit : ISearchObserver
{
    /// <summary>The known solution, with a value for every helper variable too.</summary>
    readonly long[] values;

    readonly IntView[] costs;

    /// <summary>
    /// The states that look for a better solution than the known one, which they are right to exclude.
    /// </summary>
    readonly ConcurrentDictionary<EngineState, bool> beyond = [];

    /// <summary>The values of the variables that a state has made to stand for sums.</summary>
    readonly ConcurrentDictionary<(EngineState, int), long> sums = [];

    readonly ConcurrentQueue<string> faults = [];
    int clausesChecked;
    int clausesOnDifferences;

    public Audit(Model model, Solution known, CpEngine.Search search)
    {
        var worker = WorkerModel.Build(model.Snapshot(), new StopSignal(), search);
        foreach (var variable in worker.Model.Variables.Where(variable => !known.IsAbsent(variable)))
        {
            worker.State.Assert(variable.Variable.AtLeast(known.ValueOf(variable)));
            worker.State.Assert(variable.Variable.AtMost(known.ValueOf(variable)));
        }

        var completion = new TreeSearch(worker, new(), new(0));
        Check(completion.Run(long.MaxValue) == Outcome.Solution, () => "The engine rejects the known solution.");
        var trail = worker.State.Trail;
        (values, costs) =
            ([.. Enumerable.Range(0, worker.State.SealedVariables).Select(v => trail.Lower[2 * v])], worker.Costs);
    }

    /// <summary>The first thing that went wrong.</summary>
    public string Fault => faults.FirstOrDefault();

    public int ClausesChecked => clausesChecked;

    /// <summary>How many of those spoke of a variable made during search.</summary>
    public int ClausesOnDifferences => clausesOnDifferences;

    public int SumsDefined => sums.Count;

    public int? Patience { get; private init; }

    /// <summary>An observer for any number of automatic solves.</summary>
    public static Audit Of(Model model, Solution optimal) => new(model, optimal, search: null);

    /// <summary>Audits a solve. An impatient one turns to differences at the first sign of creeping.</summary>
    public static Audit Run(Model model, Solution optimal, SolveOptions options, bool isImpatient = false)
    {
        var audit = new Audit(model, optimal, options.Search) { Patience = isImpatient ? 1 : null };
        var result = model.Solve(options with { Observer = audit });
        var optima = model.Objectives.Select(objective => (long?)optimal[objective.Expression]);
        audit.Check(
            result.Status == SolveStatus.Optimal
                && result.Objectives.Select(found => found.Value).SequenceEqual(optima),
            () => $"The solve ended as {result.Status}, and not at the known optimum.");
        return audit;
    }

    public void Required(EngineState state, Literal literal)
    {
        if (!Holds(state, literal) && Array.Exists(costs, cost => literal.Side == (cost.Side ^ 1)))
        {
            beyond[state] = true;
        }
    }

    public void Propagated(EngineState state, bool holds)
    {
        var trail = state.Trail;
        var decisions = trail.Events.Take(trail.Count).Where(entry => entry.Cause == Cause.Decision);
        if (beyond.ContainsKey(state) || decisions.Any(entry => !Holds(state, entry.Literal)))
        {
            return;
        }

        Check(holds, () => "A failure excludes the known solution.");
        for (var side = 0; side < 2 * trail.VariableCount; side++)
        {
            var bound = new Literal(side, trail.Lower[side]);
            Check(Holds(state, bound), () => $"{bound} excludes the known solution.");
        }
    }

    public void Learnt(EngineState state, ReadOnlySpan<Literal> clause)
    {
        if (!beyond.ContainsKey(state))
        {
            var literals = clause.ToArray();
            Interlocked.Increment(ref clausesChecked);
            Interlocked.Add(
                ref clausesOnDifferences, literals.Any(literal => literal.Variable >= state.SealedVariables) ? 1 : 0);
            Check(
                !literals.All(literal => Holds(state, !literal)),
                () => $"The learnt clause {string.Join(" or ", literals)} excludes the known solution.");
        }
    }

    public void Defined(EngineState state, IntView sum, IntView[] terms) =>
        sums[(state, sum.Variable)] = terms.Sum(term => ValueOf(state, term.Side) + term.Offset);

    public void Rejected(EngineState state) =>
        Check(false, () => "The propagators accept values that the checker refuses.");

    void Check(bool holds, Func<string> fault)
    {
        if (!holds)
        {
            faults.Enqueue(fault());
        }
    }

    bool Holds(EngineState state, Literal literal) =>
        ValueOf(state, literal.Side) >= literal.Bound || IsAbsent(state, literal.Side);

    bool IsAbsent(EngineState state, int side) =>
        state.Trail.PresenceOf(side >> 1) is var presence && ValueOf(state, presence.Side) < presence.Bound;

    long ValueOf(EngineState state, int side)
    {
        if ((side & 1) == 1 || side >> 1 < values.Length)
        {
            return (side & 1) == 1 ? -ValueOf(state, side ^ 1) : values[side >> 1];
        }

        if (side >> 1 < state.SealedVariables)
        {
            return sums.GetValueOrDefault((state, side >> 1));
        }

        // The anchor of an absent time may be any multiple of its period.
        var (first, second, period) = state.Derived[side >> 1];
        return period == 0 ? ValueOf(state, first) + ValueOf(state, second)
            : IsAbsent(state, first) ? -DerivedVariables.RoundDown(-state.Trail.RootLower(side), period)
            : DerivedVariables.RoundDown(ValueOf(state, first), period);
    }
}
