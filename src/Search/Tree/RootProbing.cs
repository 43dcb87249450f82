using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>
/// Tries both values of one Boolean after another at the root of a search. A value that fails is ruled out, and a bound
/// that both imply holds outright (Savelsbergh, 1994).
/// </summary>
/// <remarks>
/// It lives on a share of the work that the search has done, so it delays no easy solve, and it sees each new bound on
/// the cost. It only moves bounds, so the variables keep their numbers.
/// </remarks>
internal sealed class RootProbing
{
    /// <summary>The work of one batch of probes, about a millisecond.</summary>
    const long BatchWork = 100_000;

    /// <summary>
    /// The search works this many times as long between two batches: the least after a batch that fixed a variable, and
    /// twice as long after each that did not.
    /// </summary>
    const int LeastPause = 6, MostPause = 192;

    readonly Vec<Literal> implied = new();
    long due = LeastPause * BatchWork;
    int pause = LeastPause;
    int variable;

    /// <summary>The variables that it has fixed.</summary>
    public int Fixed { get; private set; }

    /// <summary>Probes a batch if that is due. Call it when the search has just restarted.</summary>
    public void RunIfDue(TreeSearch search)
    {
        var trail = search.Model.State.Trail;
        if (trail.Work >= due && trail.Level == 0)
        {
            var (began, known) = (trail.Work, Fixed);
            Run(search, BatchWork);
            pause = Fixed > known ? LeastPause : Math.Min(2 * pause, MostPause);
            due = trail.Work + (pause * Math.Max(BatchWork, trail.Work - began));
        }
    }

    /// <summary>Goes on round the variables for about so much work, and at most once round.</summary>
    public void Run(TreeSearch search, long work)
    {
        var (state, trail) = (search.Model.State, search.Model.State.Trail);
        var (end, holds) = (trail.Work + work, search.SettleRoot());
        for (var left = state.SealedVariables; holds && left > 0 && trail.Work < end; left--, trail.Work += left & 1)
        {
            variable = (variable + 1) % state.SealedVariables;
            var (min, max) = (trail.Lower[2 * variable], -trail.Lower[(2 * variable) + 1]);
            if (max - min == 1 && trail.IsAlwaysPresent(variable))
            {
                Probe(state, new(2 * variable, max));
                holds = Conclude(search);
            }
        }
    }

    /// <summary>Leaves in <see cref="implied"/> what holds whether the literal does or not.</summary>
    void Probe(EngineState state, Literal literal)
    {
        var trail = state.Trail;
        implied.Clear();
        state.Decide(literal);
        var failed = state.Propagate() ? Literal.True : literal;
        for (var index = 0; index < trail.Count && failed != literal; index++)
        {
            ref var entry = ref trail.Events[index];
            var moved = entry.Side >> 1;
            if (trail.Latest[entry.Side] == index && moved < state.SealedVariables && trail.IsAlwaysPresent(moved))
            {
                implied.Add(entry.Literal);
            }
        }

        state.Backtrack(0);
        if (failed != literal)
        {
            state.Decide(!literal);
            failed = state.Propagate() ? failed : !literal;
            foreach (ref var bound in implied.Span)
            {
                bound = new(bound.Side, Math.Min(bound.Bound, trail.Lower[bound.Side]));
            }

            state.Backtrack(0);
        }

        if (failed != Literal.True)
        {
            implied.Clear();
            implied.Add(!failed);
        }
    }

    /// <returns>False if no solution is left.</returns>
    bool Conclude(TreeSearch search)
    {
        var trail = search.Model.State.Trail;
        foreach (var fact in implied.Span)
        {
            if (!trail.IsTrue(fact))
            {
                search.Import([fact], glue: 1);
                search.OnLearnt?.Invoke([fact], 1);
                Fixed += trail.IsFixed(fact.Variable) ? 1 : 0;
            }
        }

        return (trail.Count == 0 && !search.Model.State.IsInfeasible) || search.SettleRoot();
    }
}
