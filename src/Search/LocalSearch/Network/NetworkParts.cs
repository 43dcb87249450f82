using System.Runtime.InteropServices;
using CpEngine.Structure;

namespace CpEngine.LocalSearch;

/// <summary>One end of a precedence: the later task starts at least a delay, of any sign, after the earlier ends.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Arc(int Task, long Delay);

/// <summary>One way to run a task. <paramref name="Cost"/> counts only in a sum objective.</summary>
internal readonly record struct Mode(long Length, long Release = 0, long Deadline = TaskNetwork.Forever, long Cost = 0);

/// <summary>A mode's hold on a machine, and its row and column in that machine's setup times.</summary>
internal readonly record struct MachineUse(int Machine, int Family = 0);

/// <summary>A mode's share of a cumulative resource.</summary>
internal readonly record struct Demand(int Resource, long Amount);

/// <summary>The capacity of a resource from a time until its next step. The first step also holds at all earlier times.</summary>
internal readonly record struct CapacityStep(long Time, long Capacity);

/// <summary>A task's part in a sum objective: <paramref name="Weight"/> for each unit that it ends after <paramref name="Due"/>.</summary>
internal readonly record struct Penalty(long Weight, long Due)
{
    public long At(long end) => Weight * Math.Max(0, end - Due);
}

/// <summary>How good a timetable is: first by how far it misses deadlines in all, then by the objective. Less is better.</summary>
internal readonly record struct Score(long Overrun, long Cost)
{
    public static Score Worst => new(long.MaxValue, long.MaxValue);

    public bool Beats(Score other) => Overrun != other.Overrun ? Overrun < other.Overrun : Cost < other.Cost;
}

/// <summary>The least time between a task of one family and the next task on the same machine.</summary>
internal sealed class SetupTable(ISetups times, bool transposed = false)
{
    public long Longest { get; } = times.Longest;

    public long this[int from, int to] => transposed ? times.BetweenFamilies(to, from) : times.BetweenFamilies(from, to);

    public SetupTable Transpose() => new(times, !transposed);
}
