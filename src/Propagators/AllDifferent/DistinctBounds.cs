using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Moves bounds out of Hall intervals. The reason is the smallest such interval (Downing, Feydy and Stuckey, 2012).</summary>
internal sealed class DistinctBounds(IntView[] variables) : Propagator
{
    /// <summary>Four sorts and two sweeps, in work units for each variable.</summary>
    const int WorkPerVariable = 15;

    readonly IntView[] mirrored = Array.ConvertAll(variables, variable => -variable);
    readonly HallIntervals rising = new(variables.Length);
    readonly HallIntervals falling = new(variables.Length);
    readonly long[] min = new long[variables.Length];
    readonly long[] max = new long[variables.Length];

    public override Priority Priority => Priority.Low;

    public override string Name => "All-different bounds";

    public override void Attach(Watcher watcher) => Array.ForEach(variables, variable => watcher.Watch(variable));

    public override bool Propagate(PropagationContext context)
    {
        context.AddWork(WorkPerVariable * variables.Length);
        return RaiseMinima(context, variables, rising) && RaiseMinima(context, mirrored, falling);
    }

    bool RaiseMinima(PropagationContext context, IntView[] views, HallIntervals halls)
    {
        for (var i = 0; i < views.Length; i++)
        {
            (min[i], max[i]) = (context.Min(views[i]), context.Max(views[i]));
        }

        halls.Start(min, max);
        while (halls.TryNext(max, out var pushed, out var lastSlot))
        {
            context.ThrowIfStopping();
            var members = halls.Members(pushed, lastSlot, out var low, out var high);
            context.Reason.Clear();
            context.Reason.Add(views[pushed].AtLeast(low));
            foreach (var member in members)
            {
                context.Reason.Add(views[member].AtLeast(low));
                context.Reason.Add(views[member].AtMost(high));
            }

            if (!context.Infer(views[pushed].AtLeast(high + 1), context.Reason))
            {
                return false;
            }
        }

        return true;
    }
}
