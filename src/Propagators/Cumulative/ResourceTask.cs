using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>An interval and its demand, as the engine sees them.</summary>
internal readonly struct ResourceTask(IntervalView interval, IntView demand)
{
    public readonly IntView Start = interval.Start;
    public readonly IntView End = interval.End;
    public readonly IntView Length = interval.Length;
    public readonly IntView Demand = demand;
    public readonly Literal Presence = interval.Presence;

    /// <summary>Whether only its start is open: it is always present, and its length and demand are constants.</summary>
    public readonly bool IsPlain = interval.Presence.Variable == 0 && interval.Length.Variable == 0 && demand.Variable == 0;

    public IntervalView Interval => new(Start, End, Length, Presence);

    public ResourceTask Mirror() => new(Interval.Mirror(), Demand);

    public void Watch(Watcher watcher, Change demandChange, int tag = -1)
    {
        watcher.WatchInterval(Interval, tag);
        watcher.Watch(Demand, demandChange, tag);
    }
}
