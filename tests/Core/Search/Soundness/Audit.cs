using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Tree;

namespace CpEngine.Tests.Soundness;

/// <summary>
/// Watches a solve with an optimal solution in hand. Until one as good is found, no learnt clause may exclude it, nor any inference
/// from decisions that it agrees with.
/// </summary>
sealed class Audit : ISearchObserver, IProgress<SolveProgress>
{
    readonly Model model;
    readonly Solution known;

    /// <summary>The known solution, with a value for every helper variable too.</summary>
    readonly long[] values;

    bool isOver;

    Audit(Model model, Solution known, CpEngine.Search search)
    {
        (this.model, this.known) = (model, known);
        var worker = WorkerModel.Build(model.Snapshot(), new StopSignal(), search);
        foreach (var variable in worker.Model.Variables.Where(variable => !known.IsAbsent(variable)))
        {
            worker.State.Assert(variable.Variable.AtLeast(known.ValueOf(variable)));
            worker.State.Assert(variable.Variable.AtMost(known.ValueOf(variable)));
        }

        isOver = new TreeSearch(worker, new(), new(0)).Run(long.MaxValue) != Outcome.Solution;
        Fault = isOver ? "The engine rejects the known solution." : null;
        values = [.. Enumerable.Range(0, worker.State.Trail.VariableCount).Select(variable => worker.State.Trail.Lower[2 * variable])];
    }

    /// <summary>The first thing that went wrong.</summary>
    public string Fault { get; private set; }

    public int ClausesChecked { get; private set; }

    public static Audit Run(Model model, Solution optimal, SolveOptions options)
    {
        var audit = new Audit(model, optimal, options.Search);
        model.Solve(options with { Workers = 1, Observer = audit, Progress = audit });
        return audit;
    }

    public void Report(SolveProgress value) =>
        isOver |= value.Best is { } best
            && model.Objectives.Take(1).All(objective => best[objective.Expression] == known[objective.Expression]);

    public void Propagated(EngineState state, bool holds)
    {
        var trail = state.Trail;
        if (isOver || trail.Events.Take(trail.Count).Any(entry => entry.Cause == Cause.Decision && !Holds(trail, entry.Literal)))
        {
            return;
        }

        var bounds = Enumerable.Range(0, 2 * trail.VariableCount).Select(side => new Literal(side, trail.Lower[side]));
        Fault ??= !holds ? "A failure excludes the known solution."
            : bounds.Where(bound => !Holds(trail, bound)).Select(bound => $"{bound} excludes the known solution.").FirstOrDefault();
    }

    public void Learnt(EngineState state, ReadOnlySpan<Literal> clause)
    {
        ClausesChecked += isOver ? 0 : 1;
        if (!isOver && clause.ToArray().All(literal => Holds(state.Trail, !literal)))
        {
            Fault ??= $"The learnt clause {string.Join(" or ", clause.ToArray())} excludes the known solution.";
        }
    }

    public void Rejected(EngineState state) => Fault ??= "The propagators accept values that the checker refuses.";

    bool Holds(Trail trail, Literal literal) => IsMet(literal) || !IsMet(trail.PresenceOf(literal.Variable));

    bool IsMet(Literal literal) => ((literal.Side & 1) == 0 ? 1 : -1) * values[literal.Variable] >= literal.Bound;
}
