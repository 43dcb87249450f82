using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>The tasks that have been placed on a machine, in order of time. Placements are undone last first.</summary>
internal sealed class MachineLine : StepCounter
{
    readonly Machine machine;

    /// <summary>Between the machine's opening state and a closing one that starts never.</summary>
    Slot[] slots = new Slot[8];
    int count = 2;

    /// <summary>No task fits anywhere before this slot.</summary>
    int solid;

    public MachineLine(Machine machine)
    {
        this.machine = machine;
        (slots[0], slots[1]) = (new(long.MinValue, machine.ReadyAt, 0, 0), new(long.MaxValue, long.MaxValue, 0, 0));
    }

    /// <summary>
    /// The same start if the task fits there, and otherwise the next at which one of its least length does.
    /// </summary>
    /// <param name="start">Where it would start.</param>
    /// <param name="end">Where it would end.</param>
    /// <param name="length">Its least length.</param>
    /// <param name="family">Its family.</param>
    /// <param name="before">The slot that it follows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Fit(long start, long end, long length, int family, out int before)
    {
        var (all, last) = (slots, count - 2);
        var i = machine.SharesOrder || machine.WorksOnSetups || all[last].Start <= start ? last : LastBy(start, last);
        for (var first = i; ; i++)
        {
            var ready = Math.Max(start, all[i].End + machine.Setup(all[i].Family, family));
            if (i == last
                || Math.Max(end, ready + length) + machine.Setup(family, all[i + 1].Family) <= all[i + 1].Start)
            {
                (before, Steps) = (i, Steps + i - first);
                return ready;
            }
        }
    }

    /// <summary>When the last task ends, and the setup from that to a family.</summary>
    public (long Free, long Setup) AfterLast(int family) =>
        (slots[count - 2].End, machine.Setup(slots[count - 2].Family, family));

    /// <summary>The time and the cost of the setups that a task adds after a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Time, long Cost) Detour(int before, in MachineUse use)
    {
        ref var from = ref slots[before];
        ref var to = ref slots[before + 1];
        return (
            machine.Setup(from.Family, use.Family) + machine.Setup(use.Family, to.Family) - machine.Setup(
                from.Family, to.Family),
            machine.Detour(from.CostFamily, use.CostFamily, to.CostFamily));
    }

    /// <summary>Places a task where it fits, and returns the cost of the setups that it adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Place(long start, long end, in MachineUse use, out (int Slot, int Solid) undo)
    {
        if (count == slots.Length)
        {
            Array.Resize(ref slots, 2 * count);
        }

        var (all, i) = (slots, count++);
        for (; all[i - 1].Start > start || (all[i - 1].Start == start && all[i - 1].End > end); i--)
        {
            all[i] = all[i - 1];
        }

        (all[i], undo) = (new(start, end, use.Family, use.CostFamily), (i, solid));
        while (solid < count - 2 && all[solid + 1].Start < machine.Shortest
            + Math.Max(machine.FirstRelease, all[solid].End + machine.Setup(all[solid].Family, all[solid + 1].Family)))
        {
            solid++;
        }

        return machine.Detour(all[i - 1].CostFamily, use.CostFamily, all[i + 1].CostFamily);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Undo((int Slot, int Solid) undo)
    {
        var all = slots;
        (count, solid) = (count - 1, undo.Solid);
        for (var i = undo.Slot; i < count; i++)
        {
            all[i] = all[i + 1];
        }
    }

    /// <summary>The last slot that starts by a time, or that has no room before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int LastBy(long time, int last)
    {
        var (low, high) = (solid, last);
        while (low < high)
        {
            var middle = (low + high + 1) >> 1;
            (low, high) = slots[middle].Start <= time ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    readonly record struct Slot(long Start, long End, int Family, int CostFamily);
}
