using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>Wakes propagators on the events that they watch, and runs them by priority, first come first served.</summary>
internal sealed class PropagatorQueue(Trail trail)
{
    const int NoTag = -1;

    /// <summary>The tag of the watch on a propagator's condition.</summary>
    const int ConditionTag = -2;

    readonly List<PropagatorSlot> slots = [];
    readonly Queue<int>[] queues = [new(), new(), new(), new()];
    int[] starts = [];
    Wakeup[] wakeups = [];

    public IReadOnlyList<PropagatorSlot> Slots => slots;

    public PropagatorSlot this[int id] => slots[id];

    public PropagatorSlot Add(Propagator propagator, Literal condition)
    {
        slots.Add(new(slots.Count, propagator, condition));
        return slots[^1];
    }

    /// <summary>Indexes the subscriptions, and queues every propagator for its first run.</summary>
    public void Seal(ValueEncodings values)
    {
        var (sides, all) = (new Vec<int>(), new Vec<Wakeup>());
        foreach (var slot in slots)
        {
            foreach (var (side, change, tag) in slot.Subscriptions.Span)
            {
                var wakeup = new Wakeup(slot.Id, tag, change == Change.Fixed);
                Note(change == Change.Max ? -1 : side, wakeup);
                Note(change == Change.Min ? -1 : side ^ 1, wakeup);
                foreach (var (_, equality) in change == Change.Domain ? values.EqualitiesOf(side >> 1) : [])
                {
                    Note(equality.Side ^ 1, wakeup);
                }
            }

            Note(slot.Condition.Side, new(slot.Id, ConditionTag, false));
            if (trail.IsTrue(slot.Condition))
            {
                slot.MarkAllChanged();
                Enqueue(slot);
            }
        }

        (starts, var order) = Buckets.Group(sides.Span, 2 * trail.VariableCount);
        wakeups = Array.ConvertAll(order, position => all[position]);

        void Note(int side, Wakeup wakeup)
        {
            sides.Add(side);
            all.Add(wakeup);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wake(in Event entry)
    {
        for (int i = starts.At(entry.Side), end = starts.At(entry.Side + 1); i < end; i++)
        {
            var wakeup = wakeups.At(i);
            var slot = slots[wakeup.Slot];
            if (!trail.IsTrue(slot.Condition) || (wakeup.OnlyFixed && !trail.IsFixed(entry.Side >> 1)))
            {
                continue;
            }

            if (wakeup.Tag == ConditionTag)
            {
                if (entry.Old >= slot.Condition.Bound)
                {
                    continue;
                }

                slot.MarkAllChanged();
            }
            else if (slot.IsIdempotent && Cause.PropagatorOf(entry.Cause) == wakeup.Slot)
            {
                continue;
            }
            else if (wakeup.Tag != NoTag)
            {
                slot.MarkChanged(wakeup.Tag);
            }

            Enqueue(slot);
        }
    }

    public PropagatorSlot? Dequeue()
    {
        foreach (var queue in queues)
        {
            if (queue.TryDequeue(out var id))
            {
                slots[id].IsQueued = false;
                return slots[id];
            }
        }

        return null;
    }

    public bool Run(PropagatorSlot slot, PropagationContext context)
    {
        var (events, work) = (trail.Count, trail.Work);
        trail.Work += 2 + slot.Subscriptions.Count;
        var holds = context.Run(slot);
        slot.ClearChanged();
        slot.Runs++;
        slot.Inferences += trail.Count - events;
        slot.Failures += holds ? 0 : 1;
        slot.Work += trail.Work - work;
        return holds;
    }

    public void Clear()
    {
        while (Dequeue() is { } slot)
        {
            slot.ClearChanged();
        }
    }

    void Enqueue(PropagatorSlot slot)
    {
        if (!slot.IsQueued)
        {
            slot.IsQueued = true;
            queues[slot.Priority].Enqueue(slot.Id);
        }
    }

    readonly record struct Wakeup(int Slot, int Tag, bool OnlyFixed);
}
