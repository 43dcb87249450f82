using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>
/// Estimates how much deciding an order, a Boolean with a precedence on either side, would narrow the two times.
/// As in look-ahead solvers, a good choice is one that does much on both sides (Freeman, 1995).
/// </summary>
internal sealed class OrderImpacts(EngineState state)
{
    readonly Trail trail = state.Trail;
    readonly PrecedenceGraph graph = state.Precedences;

    public bool IsOrder(Literal literal) =>
        !graph.GuardedBy(literal.Side).IsEmpty && !graph.GuardedBy(literal.Side ^ 1).IsEmpty;

    /// <summary>The geometric mean of what the two sides cut off, over the share of the times that they leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ImpactOf(Literal order)
    {
        var (forward, backward) = (EffectOf(order.Side), EffectOf(order.Side ^ 1));
        return Math.Sqrt(forward.Cut * backward.Cut) / (forward.Left + backward.Left);
    }

    /// <summary>One more than the values that an edge takes from its ends, and the share of pairs that it leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    (double Cut, double Left) EffectOf(int guard)
    {
        var (place, lower) = (graph.GuardedBy(guard)[0], trail.Lower);
        var (source, (offset, target, _)) = (graph.SourceOf(place), graph.Edges[place]);
        double sources = 1 - lower[source] - lower[source ^ 1], targets = 1 - lower[target] - lower[target ^ 1];
        var room = Math.Max(1, 1 - lower[target ^ 1] - lower[source] - (double)offset);
        var (keptSources, keptTargets) = (Math.Min(room, sources), Math.Min(room, targets));
        return (1 + (sources - keptSources) + (targets - keptTargets), keptSources * keptTargets / (sources * targets));
    }
}
