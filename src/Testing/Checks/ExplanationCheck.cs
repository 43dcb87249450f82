using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Testing.Checks;

/// <summary>
/// Asks for the reasons of inferences and failures, as conflict analysis would, and looks for a solution that refutes one.
/// </summary>
internal sealed class ExplanationCheck(Probe probe, Witnesses witnesses, Wording wording)
{
    /// <summary>A lazy reason is asked for its own bound, the weakest new one, and up to this many just below its own.</summary>
    const int WeakerBounds = 3;

    readonly Vec<Literal> reason = new();

    /// <summary>Checks the newest level, the lazy reasons of all levels (they may be asked for at any later time), and a failure.</summary>
    public string? FindInvalid(bool holds)
    {
        var trail = probe.Trail;
        if (trail.Level == 0)
        {
            return null;
        }

        for (var index = trail.SizeAt(0); index < trail.Count; index++)
        {
            var entry = trail.Events[index];
            var isLazy = entry.Cause >= 0 && Cause.KindOf(entry.Cause) == ReasonKind.Lazy;
            if (entry.Cause == Cause.Decision || (!isLazy && trail.Levels[index] < trail.Level))
            {
                continue;
            }

            var weaker = Enumerable.Range(0, isLazy ? 1 + WeakerBounds : 1).Select(by => entry.New - by).Where(bound => bound > entry.Old);
            foreach (var bound in weaker.Append(entry.Old + 1).Distinct())
            {
                if (Refute(new(entry.Side, bound), entry.Cause, () => probe.State.Explainer.ExplainEvent(index, bound, reason)) is { } flaw)
                {
                    return flaw;
                }
            }
        }

        // Two joined decisions can contradict each other before anything propagates.
        return holds || trail.Failure.Cause == Cause.Decision
            ? null
            : Refute(Literal.False, trail.Failure.Cause, () => probe.State.Explainer.ExplainFailure(reason));
    }

    string? Refute(Literal conclusion, int cause, Action explain)
    {
        reason.Clear();
        var author = cause >= 0 ? probe.State.Propagators[Cause.PropagatorOf(cause)].Propagator.Name : "The engine";
        var subject = conclusion == Literal.False ? "a failure" : wording.Of(conclusion);
        try
        {
            explain();
        }
        catch (InvalidOperationException exception)
        {
            return $"{author} explains {subject} by {wording.Of(reason.Span)}. {exception.Message}";
        }

        return witnesses.Counterexample(reason.Span, conclusion) is { } solution
            ? $"{author} explains {subject} by {wording.Of(reason.Span)}, "
                + $"which also holds in the solution {wording.Solution(solution, [conclusion, .. reason.Span])}."
            : null;
    }
}
