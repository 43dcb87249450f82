using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>A costly rule of the cumulative. Below the root it sits out ever more of its turns while it infers nothing.</summary>
/// <param name="forward">Its tasks.</param>
/// <param name="leastPause">The turns that it sits out even while it pays.</param>
internal abstract class EnergyRule(EnergyWindows forward, int leastPause) : Propagator
{
    /// <summary>A fruitless pass lengthens the pause by one turn and this share; a fruitful one cuts it by the other.</summary>
    const double Growth = 1.0 / 16, Cut = 0.5;

    /// <summary>Even a rule that never pays runs once in this many turns, in case the search has moved on to where it does.</summary>
    const double MaxPause = 512;

    double pause;
    int turnsToSkip;

    public override Priority Priority => Priority.Lowest;

    public override void Attach(Watcher watcher) => forward.Attach(watcher);

    public sealed override bool Propagate(PropagationContext context)
    {
        if (context.Depth > 0 && turnsToSkip-- > 0)
        {
            return true;
        }

        var holds = Filter(context, out var hasInferred);
        pause = !holds || hasInferred ? pause * Cut : Math.Min(MaxPause, 1 + (pause * (1 + Growth)));
        turnsToSkip = leastPause + (int)pause;
        return holds;
    }

    /// <summary>Makes one pass.</summary>
    public abstract bool Filter(PropagationContext context, out bool hasInferred);
}
