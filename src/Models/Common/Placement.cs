namespace CpEngine.Models;

/// <summary>Where one task runs, in engine units. The default value is a task that is left out.</summary>
internal readonly record struct Placement
{
    /// <summary>The machine of a task that has none, or whose machine the problem fixes.</summary>
    public const int NoMachine = -1;

    public Placement(long start, long end, int machine = NoMachine) => (Start, End, Machine, IsScheduled) = (start, end, machine, true);

    public long Start { get; init; }

    public long End { get; init; }

    /// <summary>An index into the model's machine names.</summary>
    public int Machine { get; init; }

    /// <summary>The position of its mode, in a plant.</summary>
    public int Mode { get; init; }

    /// <summary>
    /// In a plant, the starts of its setups that are work, by the position of the machine in its mode.
    /// </summary>
    public long?[]? SetupStarts { get; init; }

    public bool IsScheduled { get; }

    public long Length => End - Start;

    /// <summary>Where an interval lies in a solution; left out if it is absent.</summary>
    public static Placement Of(IntervalVar interval, Solution solution, int machine = NoMachine) =>
        solution.IsPresent(interval) ? new Placement(solution[interval.Start], solution[interval.End], machine) : default;

    /// <summary>Where each of the intervals lies in a solution.</summary>
    public static Placement[] Of(IReadOnlyList<IntervalVar> intervals, Solution solution)
    {
        var placements = new Placement[intervals.Count];
        for (var i = 0; i < placements.Length; i++)
        {
            placements[i] = Of(intervals[i], solution);
        }

        return placements;
    }

    /// <summary>Starts each interval where its task is placed. Those of tasks that are left out stay open.</summary>
    public static void Place(IReadOnlyList<IntervalVar> intervals, Placement[] placements, Assignment start)
    {
        for (var i = 0; i < placements.Length; i++)
        {
            if (placements[i].IsScheduled)
            {
                start.Place(intervals[i], placements[i].Start);
            }
        }
    }

    /// <summary>The last end, or 0 if nothing runs.</summary>
    public static long Makespan(Placement[] placements)
    {
        long? last = null;
        foreach (var placement in placements)
        {
            if (placement.IsScheduled)
            {
                last = Math.Max(last ?? long.MinValue, placement.End);
            }
        }

        return last ?? 0;
    }
}
