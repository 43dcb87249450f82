using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// When two boxes have one way left to keep apart, enforces it. It takes no memory for each pair, so it serves for
/// many boxes.
/// </summary>
internal sealed class LastWayApart(Box[] boxes, bool isStrict) : Propagator
{
    const int None = -1;

    public override string Name => "Rectangles apart";

    public override void Attach(Watcher watcher)
    {
        foreach (var (i, box) in boxes.Index())
        {
            watcher.WatchInterval(box.X, i);
            watcher.WatchInterval(box.Y, i);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        foreach (var i in context.ChangedTags)
        {
            context.ThrowIfStopping();
            context.AddWork(boxes.Length);
            for (var j = Counts(context, boxes[i]) ? 0 : boxes.Length; j < boxes.Length; j++)
            {
                if (j != i && !Separate(context, boxes[i], boxes[j]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    bool Counts(PropagationContext context, in Box box) =>
        !context.IsFalse(box.X.Presence) && !context.IsFalse(box.Y.Presence)
        && (isStrict || (context.Min(box.X.Length) > 0 && context.Min(box.Y.Length) > 0));

    bool Separate(PropagationContext context, in Box a, in Box b)
    {
        var last = None;
        for (var way = 0; way < Box.Ways; way++)
        {
            var (end, start) = a.Apart(b, way);
            if (context.Min(end) <= context.Max(start))
            {
                if (last != None || (context.Max(end) <= context.Max(start) && context.Min(end) <= context.Min(start)))
                {
                    return true;
                }

                last = way;
            }
        }

        return !Counts(context, b) || Enforce(context, a, b, last);
    }

    /// <summary>With no way left, a box whose presence alone is open becomes absent.</summary>
    bool Enforce(PropagationContext context, in Box a, in Box b, int last)
    {
        var (reason, open) = (context.Reason, Literal.True);
        reason.Clear();
        foreach (var side in (ReadOnlySpan<IntervalView>)[a.X, a.Y, b.X, b.Y])
        {
            reason.Add(isStrict ? Literal.True : side.Length.AtLeast(1));
            if (context.IsTrue(side.Presence))
            {
                reason.Add(side.Presence);
            }
            else if (last == None && (open == Literal.True || open == side.Presence))
            {
                open = side.Presence;
            }
            else
            {
                return true;
            }
        }

        for (var way = 0; way < Box.Ways; way++)
        {
            if (way != last && a.Apart(b, way) is var (blocked, limit))
            {
                reason.Add(limit.AtMost(context.Max(limit)));
                reason.Add(blocked.AtLeast(context.Max(limit) + 1));
            }
        }

        if (last == None)
        {
            return context.Infer(!open, reason);
        }

        var (end, start) = a.Apart(b, last);
        return Push(context, end, start) && Push(context, -start, -end);
    }

    static bool Push(PropagationContext context, IntView before, IntView after)
    {
        Span<Literal> because = stackalloc Literal[context.Reason.Count + 1];
        ((ReadOnlySpan<Literal>)context.Reason).CopyTo(because);
        because[^1] = before.AtLeast(context.Min(before));
        return context.SetMin(after, context.Min(before), because);
    }
}
