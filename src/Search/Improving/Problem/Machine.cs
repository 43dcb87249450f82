using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>A resource that runs one task at a time.</summary>
internal sealed class Machine
{
    /// <summary>The setup times, if it has any.</summary>
    public Transitions? Setups { get; set; }

    /// <summary>What the setups add to accounts, if anything.</summary>
    public Transitions? Costs { get; set; }

    /// <summary>The accounts that are charged, each with a factor on <see cref="Costs"/>.</summary>
    public (int Account, long Factor)[] Charges { get; set; } = [];

    /// <summary>The time from which the setup for its first task counts.</summary>
    public long ReadyAt { get; set; } = -Limits.MaxValue;

    /// <summary>Whether the jobs must pass it in the order in which they pass other machines.</summary>
    public bool SharesOrder { get; set; }

    /// <summary>
    /// Whether its setups are work. A task then goes after all that are placed, whose setups so stay.
    /// </summary>
    public bool WorksOnSetups { get; set; }

    public bool HasTransitions => Setups is not null || Costs is not null;

    /// <summary>The least length of its tasks.</summary>
    public long Shortest { get; set; } = Activity.Never;

    /// <summary>The earliest time at which any of its tasks can start.</summary>
    public long FirstRelease { get; set; } = Activity.Never;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Setup(int from, int to) => Setups is null ? 0 : Setups[from, to];

    /// <summary>The cost that a task adds between two others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Detour(int from, int via, int to) =>
        Costs is { } costs ? costs[from, via] + costs[via, to] - costs[from, to] : 0;
}

/// <summary>A number for each pair of families. Family 0 stands before the first task and after the last.</summary>
internal sealed class Transitions
{
    /// <summary>Up to this many families are tabulated, in at most 8 MB.</summary>
    const int MostTabulated = 1024;

    readonly int count;
    readonly long[]? table;
    readonly Func<int, int, long> between;

    public Transitions(int count, Func<int, int, long> between)
    {
        (this.count, this.between) = (count, between);
        table = count <= MostTabulated ? new long[count * count] : null;
        for (var i = 0; i < table?.Length; i++)
        {
            table[i] = between(i / count, i % count);
        }
    }

    public long this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => table is null ? between(from, to) : table[(from * count) + to];
    }
}
