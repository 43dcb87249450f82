namespace CpEngine.Models;

/// <summary>How an order fares in a <see cref="Schedule"/>. Its tasks have its name as their group.</summary>
/// <param name="Name">The job's name.</param>
/// <param name="Start">When its first task starts, or null if it is left out.</param>
/// <param name="End">When its last task ends, or null if it is left out.</param>
/// <param name="Due">The time after which its end is late, if there is one.</param>
public sealed record ScheduledJob(string Name, decimal? Start, decimal? End, decimal? Due)
{
    /// <summary>How long after its due time it ends; 0 if it is not late.</summary>
    public decimal Tardiness => Math.Max(0, End - Due ?? 0);
}
