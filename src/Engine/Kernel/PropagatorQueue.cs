using System.Numerics;
using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>Wakes propagators on the events that they watch, and runs them by priority, first come first served.</summary>
/// <remarks>
/// Propagators can push each other round a cycle for as long as the horizon lasts. So one that keeps inferring first
/// goes behind all others, and if it still keeps on, it is suspended until the next propagation.
/// </remarks>
internal sealed class PropagatorQueue(Trail trail)
{
    const int NoTag = -1;

    /// <summary>The tag of the watch on a propagator's condition.</summary>
    const int ConditionTag = -2;

    /// <summary>The queue behind those of the priorities.</summary>
    const int Demoted = (int)Priority.Lowest + 1;

    readonly List<PropagatorSlot> slots = [];

    // The propagators suspended in this propagation; and for each level on the way here, those that it left so.
    readonly List<PropagatorSlot> suspended = [];
    readonly List<(int Level, PropagatorSlot Slot, int[] Tags)> unfinished = [];

    // Each queue is a list that runs through the slots' ids. A bit says whether it holds any.
    readonly int[] heads = new int[Demoted + 1], tails = new int[Demoted + 1];

    /// <summary>Room for the events that have watchers.</summary>
    readonly Vec<int> watched = new();
    int filled;
    int[] behind = [];
    PropagatorSlot[] byId = [];
    int[] starts = [];
    Wakeup[] wakeups = [];
    long wave;

    /// <summary>The streak at which a propagator is demoted.</summary>
    public int Patience { get; set; } = int.MaxValue / 2;

    /// <summary>Whether the last propagation suspended a propagator, and so ended short of the fixpoint.</summary>
    public bool HasSuspended => unfinished is [.., var last] && last.Level == trail.Level;

    /// <summary>The variables that were moving whenever it did.</summary>
    public Vec<int> Creeping { get; } = new();

    /// <summary>
    /// The streak at which it is suspended. A few runs with all others at rest show who feeds the cycle.
    /// </summary>
    int LongestStreak => Patience + (Patience / 16);

    /// <summary>Enough of them to show a round of a cycle.</summary>
    ReadOnlySpan<Event> RecentEvents => trail.Events.AsSpan(Math.Max(0, trail.Count - 32)..trail.Count);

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
        (byId, behind) = ([.. slots], new int[slots.Count]);
        foreach (var slot in slots)
        {
            foreach (var (side, change, tag) in slot.Subscriptions.Span)
            {
                var wakeup = new Wakeup(slot.Condition, slot.Id, tag, change == Change.Fixed);
                Note(change == Change.Max ? -1 : side, wakeup);
                Note(change == Change.Min ? -1 : side ^ 1, wakeup);
                foreach (var (_, equality) in change == Change.Domain ? values.EqualitiesOf(side >> 1) : [])
                {
                    Note(equality.Side ^ 1, wakeup);
                }
            }

            Note(slot.Condition.Side, new(slot.Condition, slot.Id, ConditionTag, false));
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

    /// <summary>Makes room for variables that were made after sealing.</summary>
    public void EnsureSides(int count) => Buckets.AddEmpty(ref starts, count);

    /// <summary>Starts a propagation, with one more run for each propagator that the last one left suspended.</summary>
    public void BeginWave()
    {
        (wave, Creeping.Count) = (wave + 1, 0);
        while (unfinished is [.., var (level, slot, tags)] && level == trail.Level)
        {
            unfinished.RemoveAt(unfinished.Count - 1);
            Array.ForEach(tags, slot.MarkChanged);
            Enqueue(slot);
            (slot.Wave, slot.Streak) = (wave, LongestStreak - 1);
        }
    }

    /// <summary>
    /// Ends a propagation that has not failed, and keeps the changes that suspended propagators missed.
    /// </summary>
    public void EndWave()
    {
        foreach (var slot in suspended)
        {
            unfinished.Add((trail.Level, slot, slot.ChangedTags.Span.ToArray()));
        }

        ReleaseSuspended();
    }

    /// <summary>A new level inherits what the one before left unfinished. Call it after the trail's.</summary>
    public void PushLevel()
    {
        for (var i = unfinished.Count - 1; i >= 0 && unfinished[i].Level == trail.Level - 1; i--)
        {
            unfinished.Add(unfinished[i] with { Level = trail.Level });
        }
    }

    /// <summary>Queues the propagators that watch some events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wake(int first, int end)
    {
        var (indices, events, count) = (watched.WithRoomFor(end - first), trail.Events, 0);
        for (var index = first; index < end; index++)
        {
            var side = events.At(indices.At(count) = index).Side;
            count += Branchless.Bit(starts.At(side) != starts.At(side + 1));
        }

        for (var i = 0; i < count; i++)
        {
            Wake(events.At(indices.At(i)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Wake(in Event entry)
    {
        for (int i = starts.At(entry.Side), end = starts.At(entry.Side + 1); i < end; i++)
        {
            var wakeup = wakeups.At(i);
            if ((wakeup.OnlyFixed && !trail.IsFixed(entry.Side >> 1)) || !trail.IsTrue(wakeup.Condition))
            {
                continue;
            }

            var slot = byId.At(wakeup.Slot);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PropagatorSlot? Dequeue()
    {
        if (filled == 0)
        {
            return null;
        }

        var queue = BitOperations.TrailingZeroCount(filled);
        var id = heads.At(queue);
        heads.At(queue) = behind.At(id);
        filled ^= id == tails.At(queue) ? 1 << queue : 0;
        var slot = byId.At(id);
        slot.IsQueued = false;
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(PropagatorSlot slot, PropagationContext context)
    {
        var (events, work) = (trail.Count, trail.Work);
        trail.Work += 2 + (slot.CountsOwnWork ? slot.ChangedTags.Count : slot.Subscriptions.Count);
        var holds = context.Run(slot);
        slot.ClearChanged();
        slot.Streak = (slot.Wave == wave ? slot.Streak : 0) + (trail.Count > events ? 1 : 0);
        slot.Wave = wave;
        slot.Runs++;
        slot.Inferences += trail.Count - events;
        slot.Failures += holds ? 0 : 1;
        slot.Work += trail.Work - work;
        return holds;
    }

    /// <summary>Forgets what was to be done at the levels that the trail has just undone.</summary>
    public void Backtrack()
    {
        ReleaseSuspended();
        while (unfinished is [.., var last] && last.Level > trail.Level)
        {
            unfinished.RemoveAt(unfinished.Count - 1);
        }

        while (Dequeue() is { } slot)
        {
            slot.ClearChanged();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Enqueue(PropagatorSlot slot)
    {
        if (slot.IsQueued)
        {
            return;
        }

        slot.IsQueued = true;
        if (slot.Streak < Patience || slot.Wave != wave)
        {
            Append(slot.Priority, slot.Id);
        }
        else
        {
            EnqueueOnStreak(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Append(int queue, int id)
    {
        ((filled & (1 << queue)) == 0 ? ref heads.At(queue) : ref behind.At(tails.At(queue))) = id;
        tails.At(queue) = id;
        filled |= 1 << queue;
    }

    void EnqueueOnStreak(PropagatorSlot slot)
    {
        if (slot.Streak < LongestStreak)
        {
            Append(Demoted, slot.Id);
        }
        else if (HasFarToGo())
        {
            Suspend(slot);
        }
        else
        {
            slot.Streak = 0;
            Append(slot.Priority, slot.Id);
        }
    }

    /// <summary>
    /// Whether a moving bound could go on at its pace for several more streaks. If none can, the fixpoint is near.
    /// </summary>
    bool HasFarToGo()
    {
        const int Streaks = 4;
        foreach (var entry in RecentEvents)
        {
            if ((-trail.Lower[entry.Side ^ 1] - entry.New) / (entry.New - entry.Old) >= Streaks * (Patience - 1L))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>It stays marked as queued, so that nothing wakes it again in this propagation.</summary>
    void Suspend(PropagatorSlot slot)
    {
        suspended.Add(slot);
        foreach (var entry in RecentEvents)
        {
            Creeping.Add(entry.Side >> 1);
        }
    }

    void ReleaseSuspended()
    {
        foreach (var slot in suspended)
        {
            slot.IsQueued = false;
            slot.ClearChanged();
        }

        suspended.Clear();
    }

    /// <summary>It has a copy of the condition, so that a propagator that is off is not fetched.</summary>
    readonly record struct Wakeup(Literal Condition, int Slot, int Tag, bool OnlyFixed);
}
