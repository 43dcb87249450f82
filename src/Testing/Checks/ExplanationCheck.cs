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

            var (weakest, near) = (entry.Old + 1, entry.New - (isLazy ? WeakerBounds : 0));
            for (var bound = entry.New; bound >= weakest; bound = Math.Min(bound - 1, bound > near ? bound : weakest))
            {
                if (Refute(new(entry.Side, bound), entry.Cause, index) is { } flaw)
                {
                    return flaw;
                }
            }
        }

        // Two joined decisions can contradict each other before anything propagates.
        return holds || trail.Failure.Cause == Cause.Decision
            ? null
            : Refute(Literal.False, trail.Failure.Cause, index: null);
    }

    /// <summary>Asks for the reason of the event at an index, or with none, of the failure.</summary>
    string? Refute(Literal conclusion, int cause, int? index)
    {
        reason.Clear();
        try
        {
            if (index is { } place)
            {
                probe.State.Explainer.ExplainEvent(place, conclusion.Bound, reason);
            }
            else
            {
                probe.State.Explainer.ExplainFailure(reason);
            }
        }
        catch (InvalidOperationException exception)
        {
            return $"{Claim()}. {exception.Message}";
        }

        witnesses.Assume(reason.Span);
        return witnesses.Counterexample(conclusion) is { } solution
            ? $"{Claim()}, which also holds in the solution {wording.Solution(solution, [conclusion, .. reason.Span])}."
            : null;

        string Claim()
        {
            var author = cause >= 0 ? probe.State.Propagators[Cause.PropagatorOf(cause)].Propagator.Name : "The engine";
            var subject = conclusion == Literal.False ? "a failure" : wording.Of(conclusion);
            return $"{author} explains {subject} by {wording.Of(reason.Span)}";
        }
    }
}
