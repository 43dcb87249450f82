using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Neighbourhoods;

/// <summary>Precedences between present intervals that last for one move. It runs only while the move's switch is on.</summary>
internal sealed class OrderKeeper(IntervalView[] intervals) : Propagator
{
    readonly Vec<(int Before, int After, int NextOut, int NextIn)> arcs = new();
    readonly int[] firstOut = new int[intervals.Length];
    readonly int[] firstIn = new int[intervals.Length];

    public override Priority Priority => Priority.High;

    public void Clear()
    {
        arcs.Clear();
        Array.Fill(firstOut, -1);
        Array.Fill(firstIn, -1);
    }

    /// <summary>Adds an arc. Adding them in order of time lets the first run settle the chains in one pass.</summary>
    public void Add(int before, int after)
    {
        arcs.Add((before, after, firstOut[before], firstIn[after]));
        firstOut[before] = firstIn[after] = arcs.Count - 1;
    }

    public override void Attach(Watcher watcher)
    {
        for (var i = 0; i < intervals.Length; i++)
        {
            watcher.Watch(intervals[i].End, Change.Min, 2 * i);
            watcher.Watch(intervals[i].Start, Change.Max, (2 * i) + 1);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        // The engine charges a unit for each watch, but a run here costs only as much as has changed.
        context.AddWork((2 * context.ChangedTags.Length) - (2 * intervals.Length));
        if (context.ChangedTags.Length == 2 * intervals.Length)
        {
            return PropagateAll(context);
        }

        foreach (var tag in context.ChangedTags)
        {
            var isForward = tag % 2 == 0;
            var first = isForward ? firstOut[tag / 2] : firstIn[tag / 2];
            for (var arc = first; arc >= 0; arc = isForward ? arcs[arc].NextOut : arcs[arc].NextIn)
            {
                if (!Push(context, arc, isForward))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var (source, target) = Ends(note / 2, note % 2 == 0);
        context.Add(source.AtLeast(context.BoundOf(target)));
    }

    bool PropagateAll(PropagationContext context)
    {
        for (var arc = 0; arc < arcs.Count; arc++)
        {
            if (!Push(context, arc, isForward: true) || !Push(context, arcs.Count - 1 - arc, isForward: false))
            {
                return false;
            }
        }

        return true;
    }

    bool Push(PropagationContext context, int arc, bool isForward)
    {
        var (source, target) = Ends(arc, isForward);
        return context.InferLazily(target.AtLeast(context.Min(source)), (2 * arc) + (isForward ? 0 : 1));
    }

    (IntView Source, IntView Target) Ends(int arc, bool isForward)
    {
        var (end, start) = (intervals[arcs[arc].Before].End, intervals[arcs[arc].After].Start);
        return isForward ? (end, start) : (-start, -end);
    }
}
