namespace CpEngine.Improving;

/// <summary>What the improver decides, and the times that follow from it.</summary>
internal sealed class Plan(TaskSystem system)
{
    /// <summary>The mode of a task that does not take place.</summary>
    public const int Absent = -1;

    /// <summary>By task, and then by position in <see cref="Mode.Setups"/>: when that setup runs.</summary>
    readonly (long Start, long End)[] setups = new (long, long)[system.SetupWidth * system.Tasks.Length];

    /// <summary>All tasks, absent ones too, each after its <see cref="Activity.Before"/>.</summary>
    public int[] Order { get; } = new int[system.Tasks.Length];

    public int[] Modes { get; } = new int[system.Tasks.Length];

    /// <summary>For each task, a time before which it chooses not to start.</summary>
    public long[] Waits { get; } = [.. system.Tasks.Select(_ => -Limits.MaxValue)];

    /// <summary>The values of the <see cref="TaskSystem.Choices"/>.</summary>
    public long[] Choices { get; } = [.. system.Choices.Select(choice => choice.First)];

    /// <summary>By event.</summary>
    public long[] Times { get; } = new long[2 * system.Tasks.Length];

    /// <summary>The totals of the accounts.</summary>
    public long[] Totals { get; } = new long[system.Accounts.Length];

    public Span<(long Start, long End)> SetupsOf(int task) =>
        setups.AsSpan(task * system.SetupWidth, system.SetupWidth);

    public void CopyFrom(Plan other)
    {
        other.Order.CopyTo(Order, 0);
        other.Modes.CopyTo(Modes, 0);
        other.Waits.CopyTo(Waits, 0);
        other.Choices.CopyTo(Choices, 0);
        other.Times.CopyTo(Times, 0);
        other.setups.CopyTo(setups, 0);
        other.Totals.CopyTo(Totals, 0);
    }
}
