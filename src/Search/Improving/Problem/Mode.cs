using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>One way to run an <see cref="Activity"/>.</summary>
/// <param name="intervals">The model's intervals that then run.</param>
/// <param name="flags">The presences that then are true, other than the task's own.</param>
internal sealed class Mode(IntervalVar[] intervals, BoolVar[] flags)
{
    public IntervalVar[] Intervals => intervals;

    public BoolVar[] Flags => flags;

    /// <summary>The least length, or the work of a task that pauses.</summary>
    public long Length { get; set; }

    /// <summary>The greatest length. A task is only longer than it must be if a lag holds its end back.</summary>
    public long MostLength { get; set; }

    /// <summary>The length, where it follows from choices or from the start.</summary>
    public Quantity? LengthRule { get; set; }

    public long Release { get; set; } = -Limits.MaxValue;

    public long LatestStart { get; set; } = Activity.Never;

    public long EarliestEnd { get; set; } = -Limits.MaxValue;

    public long Deadline { get; set; } = Activity.Never;

    /// <summary>The calendar over whose breaks it pauses.</summary>
    public Shifts? Pauses { get; set; }

    /// <summary>The speed at which it does its work, if that varies.</summary>
    public Pace? Pace { get; set; }

    /// <summary>The calendars whose breaks it may not cross, or else not start in.</summary>
    public (Shifts Shifts, bool IsWhole)[] Windows { get; set; } = [];

    public MachineUse[] Machines { get; set; } = [];

    /// <summary>The setups before it that are work.</summary>
    public SetupUse[] Setups { get; set; } = [];

    public PoolUse[] Pools { get; set; } = [];

    public StockUse[] Stocks { get; set; } = [];

    public LineUse[] Lines { get; set; } = [];

    /// <summary>The step functions that its terms add up.</summary>
    public Tariff[] Tariffs { get; set; } = [];

    /// <summary>What choosing it adds to accounts.</summary>
    public (int Account, long Amount)[] Charges { get; set; } = [];

    /// <summary>Whether it has one length, and needs nothing but one machine or pool.</summary>
    public bool IsSimple => Length == MostLength && Machines.Length + Pools.Length == 1
        && Windows.Length + Stocks.Length + Lines.Length == 0 && Pauses is null && Pace is null;

    /// <summary>By how much a placement is too late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Overrun(long start, long end) => Math.Max(0, Math.Max(start - LatestStart, end - Deadline));

    /// <summary>Raises a start and an end to the earliest pair that its length and calendars allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shape(ref long start, ref long end, long length)
    {
        if (Pauses is not null || Pace is not null || Windows.Length > 0)
        {
            ShapeOnCalendars(ref start, ref end, length);
            return;
        }

        start = Math.Max(start, end - (LengthRule is null ? MostLength : length));
        end = Math.Max(end, start + length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void ShapeOnCalendars(ref long start, ref long end, long length)
    {
        for (var isSettled = false; !isSettled;)
        {
            if (Pauses is { } pauses)
            {
                pauses.Stretch(ref start, ref end, length);
            }
            else if (Pace is { } pace)
            {
                pace.Stretch(ref start, ref end);
            }
            else
            {
                start = Math.Max(start, end - (LengthRule is null ? MostLength : length));
                end = Math.Max(end, start + length);
            }

            isSettled = true;
            foreach (var (shifts, isWhole) in Windows)
            {
                var first = isWhole ? shifts.FirstFit(start, end, length) : shifts.FirstFit(start, start + 1, 1);
                (start, isSettled) = (first, isSettled && first == start);
            }
        }
    }
}

/// <summary>A mode occupies a machine, with a family for its setup times and another for their costs.</summary>
internal readonly record struct MachineUse(int Machine, int Family, int CostFamily);

/// <summary>A setup into a family of a machine needs the calendars and the pools of <paramref name="Work"/>.</summary>
internal readonly record struct SetupUse(int Machine, int Family, Mode Work);

/// <summary>A mode changes a stock at an offset from its start, and at one from its end.</summary>
internal readonly record struct StockUse(int Stock, long AtStart, long StartOffset, long AtEnd, long EndOffset)
{
    /// <summary>What must be in stock for it.</summary>
    public long Need => Math.Max(0, Math.Max(-AtStart, -AtStart - AtEnd));
}
