using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// The bounds of a resource's tasks at the start of a pass, in one direction of time, and inferences from the energy in a window.
/// </summary>
/// <remarks>
/// The rules only choose windows. Each inference is worked out here afresh, from what every task must do inside the window.
/// </remarks>
internal sealed class EnergyWindows(ResourceTask[] original, IntView level, ProfileArea area, bool isMirrored)
{
    /// <summary>A supply is cut to this, which is more than all tasks together need whenever a pass takes place.</summary>
    public const long Plenty = 1L << 60;

    readonly ResourceTask[] tasks = isMirrored ? Array.ConvertAll(original, task => task.Mirror()) : original;
    readonly SortedTasks byEarliestStart = new(original.Length);
    readonly SortedTasks byLatestEnd = new(original.Length);
    long maxLevel;
    long origin;

    public int Count => tasks.Length;

    public long[] EarliestStart { get; } = new long[original.Length];

    public long[] LatestEnd { get; } = new long[original.Length];

    /// <summary>The least length; 0 for a task that is absent or may take nothing.</summary>
    public long[] Length { get; } = new long[original.Length];

    public long[] Demand { get; } = new long[original.Length];

    /// <summary>The demand of a task that is sure to be present; otherwise 0.</summary>
    public long[] SureDemand { get; } = new long[original.Length];

    public ReadOnlySpan<int> ByEarliestStart => byEarliestStart.By(EarliestStart);

    public ReadOnlySpan<int> ByLatestEnd => byLatestEnd.By(LatestEnd);

    public void Attach(Watcher watcher)
    {
        Array.ForEach(tasks, task => task.Watch(watcher, Change.Min));
        watcher.Watch(level, Change.Max);
    }

    /// <summary>Reads the bounds. It gives false if the energies are too large to add up safely.</summary>
    public bool Load(PropagationContext context)
    {
        (maxLevel, origin) = (context.Max(level), long.MaxValue);
        var total = 0.0;
        for (var i = 0; i < tasks.Length; i++)
        {
            ref readonly var task = ref tasks[i];
            var (start, end) = (context.Min(task.Start), context.Max(task.End));
            var (length, demand) = (context.Min(task.Length), context.Min(task.Demand));
            var isSure = task.IsPlain || context.IsTrue(task.Presence);
            if (!task.IsPlain)
            {
                // The bounds of a variable length may not have reached the start and the end yet.
                length = Math.Min(Math.Min(length, end - start), Math.Min(context.Min(task.End) - start, end - context.Max(task.Start)));
                length = demand == 0 || context.IsFalse(task.Presence) ? 0 : Math.Max(0, length);
            }

            (EarliestStart[i], LatestEnd[i], Length[i], Demand[i], SureDemand[i]) = (start, end, length, demand, isSure ? demand : 0);
            (total, origin) = (total + ((double)length * demand), Math.Min(origin, start));
        }

        return total < Plenty / 2;
    }

    /// <summary>The energy that the resource offers between the earliest start of all and a later time, or <see cref="Plenty"/>.</summary>
    public long SupplyUntil(long time) => Supply(origin, time);

    /// <summary>Fails if the tasks need more energy within [from, to) than it offers.</summary>
    public bool CheckOverload(PropagationContext context, long from, long to)
    {
        var excess = Needed(from, to, except: -1) - Supply(from, to);
        return excess <= 0 || context.Fail(Explain(context, from, to, except: -1, slack: excess - 1));
    }

    /// <summary>Delays a task if, at its earliest start, it would take more energy within [from, to) than the others leave.</summary>
    public bool Delay(PropagationContext context, int index, long from, long to)
    {
        var left = Supply(from, to) - Needed(from, to, index);
        if (left < 0)
        {
            return CheckOverload(context, from, to);
        }

        ref readonly var task = ref tasks[index];
        var tooLong = (left / Demand[index]) + 1;
        var later = task.Start.AtLeast(to - tooLong + 1);
        if (tooLong > Math.Min(Length[index], Math.Min(to, EarliestStart[index] + Length[index]) - from) || context.IsTrue(later))
        {
            return true;
        }

        var reason = Explain(context, from, to, index, slack: (tooLong * Demand[index]) - left - 1);
        reason.Add(task.End.AtLeast(from + tooLong));
        reason.Add(task.Length.AtLeast(tooLong));
        reason.Add(task.Demand.AtLeast(Demand[index]));
        return context.Infer(later, reason);
    }

    long Supply(long from, long to)
    {
        var supply = Math.BigMul(maxLevel, to - from);
        if (!area.IsFlat)
        {
            supply += isMirrored ? area.Until(-from) - area.Until(-to) : area.Until(to) - area.Until(from);
        }

        return supply < Plenty ? (long)supply : Plenty;
    }

    long LeastOverlap(int task, long from, long to) => Math.Max(0, Math.Min(
        Math.Min(Length[task], to - from), Length[task] - Math.Max(from - EarliestStart[task], LatestEnd[task] - to)));

    long Needed(long from, long to, int except)
    {
        var energy = 0L;
        for (var task = 0; task < tasks.Length; task++)
        {
            energy += task == except ? 0 : SureDemand[task] * LeastOverlap(task, from, to);
        }

        return energy;
    }

    /// <summary>Says why the tasks need all but <paramref name="slack"/> of their energy within the window.</summary>
    ReasonBuffer Explain(PropagationContext context, long from, long to, int except, long slack)
    {
        context.AddWork(tasks.Length);
        var reason = context.Reason;
        reason.Clear();
        reason.Add(level.AtMost(maxLevel));
        for (var index = 0; index < tasks.Length; index++)
        {
            var (overlap, demand) = (LeastOverlap(index, from, to), index == except ? 0 : SureDemand[index]);
            if (overlap * demand <= slack)
            {
                slack -= overlap * demand;
                continue;
            }

            overlap -= slack / demand;
            slack %= demand;
            ref readonly var task = ref tasks[index];
            reason.Add(task.End.AtLeast(from + overlap));
            reason.Add(task.Start.AtMost(to - overlap));
            if (!task.IsPlain)
            {
                reason.Add(task.Length.AtLeast(overlap));
                reason.Add(task.Demand.AtLeast(demand));
                reason.Add(task.Presence);
            }
        }

        return reason;
    }
}
