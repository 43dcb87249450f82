using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>Finds the reason for an event or a failure, whoever caused it.</summary>
internal sealed class Explainer(EngineState state)
{
    readonly Trail trail = state.Trail;
    readonly ExplanationContext context = new(state);

    /// <summary>Appends the reason why an event raised its side to at least <paramref name="bound"/>. It must not be a decision.</summary>
    public void ExplainEvent(int index, long bound, Vec<Literal> reason)
    {
        ref var entry = ref trail.Events.At(index);
        Explain(new(entry.Side, bound), entry.Cause, entry.Payload, index, reason);
    }

    /// <summary>Appends true literals that cannot all hold, after a propagation has failed.</summary>
    public void ExplainFailure(Vec<Literal> reason) => ExplainCrossing(trail.Failure, trail.Count, reason);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Explain(Literal literal, int cause, int payload, int position, Vec<Literal> reason)
    {
        switch (cause)
        {
            case Cause.Edge:
                state.Precedences.ExplainPush(payload, literal.Bound, reason);
                break;
            case Cause.Clause:
                state.Clauses.Explain(payload, literal.Side, reason);
                break;
            case Cause.Channel:
                state.Channels.Explain(payload, literal.Bound, reason);
                break;
            case Cause.RefutedEdge:
                state.Precedences.ExplainRefutation(payload, position, reason);
                break;
            case Cause.Crossing:
                ExplainCrossing(trail.Crossings[payload], position, reason);
                break;
            case Cause.Stored:
                reason.AddRange(trail.StoredReason(payload));
                break;
            case Cause.Decision:
                break;
            default:
                ExplainPropagator(literal, cause, payload, position, reason);
                break;
        }
    }

    /// <summary>
    /// Where the reason depends on the bound asked for, asks for the least that crosses. Otherwise blames the least of the other side.
    /// </summary>
    void ExplainCrossing(Inference inference, int position, Vec<Literal> reason)
    {
        var (literal, cause, payload) = inference;
        if (cause == Cause.Edge || (cause >= 0 && Cause.KindOf(cause) == ReasonKind.Lazy))
        {
            literal = new(literal.Side, 1 - trail.LowerAt(literal.Side ^ 1, position));
        }

        Explain(literal, cause, payload, position, reason);
        reason.Add(!literal);
    }

    void ExplainPropagator(Literal literal, int cause, int payload, int position, Vec<Literal> reason)
    {
        var slot = state.Propagators[Cause.PropagatorOf(cause)];
        var first = reason.Count;
        reason.Add(slot.Condition);
        context.Begin(slot, literal, position, reason);
        switch (Cause.KindOf(cause))
        {
            case ReasonKind.Stored:
                reason.AddRange(trail.StoredReason(payload));
                break;
            case ReasonKind.Lazy:
                slot.Propagator.Explain(literal, payload, context);
                break;
            default:
                context.AddWatchedDomains();
                break;
        }

        // Conflict analysis reads the trail unchecked, so a propagator's mistake has to stop here.
        foreach (var premise in reason.Span[first..])
        {
            if (trail.LowerAt(premise.Side, position) < premise.Bound)
            {
                throw new InvalidOperationException($"{slot.Propagator.Name} explained {literal} by {premise}, which was not true then.");
            }
        }
    }
}
