using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Fails when the loose items of some size and above do not fit the room that is left: by their total, since a gap
/// below that size is wasted (Martello and Toth, 1990), or by their number.
/// </summary>
/// <param name="items">By descending size, all above 0.</param>
/// <param name="loads">The load of each bin.</param>
internal sealed class RoomForLargeItems((ValueLiterals Bin, long Size)[] items, IntView[] loads) : Propagator
{
    const int Loose = -1;

    readonly long[] room = new long[loads.Length];
    readonly long[] binOf = new long[items.Length];

    public override Priority Priority => Priority.Lowest;

    public override string Name => "Bin packing room";

    public override void Attach(Watcher watcher)
    {
        Array.ForEach(items, item => watcher.Watch(item.Bin.Variable, Change.Fixed));
        Array.ForEach(loads, load => watcher.Watch(load, Change.Max));
    }

    public override bool Propagate(PropagationContext context)
    {
        context.AddWork((items.Length + loads.Length) / 2);
        for (var bin = 0; bin < loads.Length; bin++)
        {
            room[bin] = context.Max(loads[bin]);
        }

        for (var i = 0; i < items.Length; i++)
        {
            var bin = context.Min(items[i].Bin.Variable);
            if ((binOf[i] = context.IsTrue(items[i].Bin[bin]) ? bin : Loose) != Loose)
            {
                room[bin] -= items[i].Size;
            }
        }

        var (count, total, isNew) = (0, 0L, false);
        for (var i = 0; i < items.Length; i++)
        {
            var size = items[i].Size;
            (count, total, isNew) = binOf[i] == Loose ? (count + 1, total + size, true) : (count, total, isNew);
            if (isNew && (i + 1 == items.Length || items[i + 1].Size < size))
            {
                isNew = false;
                if (!Fit(context, size, count, total))
                {
                    return context.Fail(Packed(context));
                }
            }
        }

        return true;
    }

    bool Fit(PropagationContext context, long size, long count, long total)
    {
        var bin = 0;
        for (; bin < room.Length && (count > 0 || total > 0); bin++)
        {
            if (room[bin] >= size)
            {
                (count, total) = (Math.Max(0, count - (room[bin] / size)), Math.Max(0, total - room[bin]));
            }
        }

        context.AddWork(bin / 4);
        return count == 0 && total == 0;
    }

    ReasonBuffer Packed(PropagationContext context)
    {
        foreach (var load in loads)
        {
            context.Reason.Add(load.AtMost(context.Max(load)));
        }

        for (var i = 0; i < items.Length; i++)
        {
            context.Reason.Add(binOf[i] == Loose ? Literal.True : items[i].Bin[binOf[i]]);
        }

        return context.Reason;
    }
}
