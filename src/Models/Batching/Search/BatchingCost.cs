namespace CpEngine.Models.Batching;

/// <summary>The things that a schedule of batches can minimise.</summary>
internal enum BatchingGoal
{
    Makespan,
    Tardiness,
    Batches,
}

/// <summary>A value for each <see cref="BatchingGoal"/>: what a schedule costs, or the most that it may.</summary>
internal readonly record struct BatchingCost(long Makespan, long Tardiness, long Batches)
{
    public const long NoLimit = long.MaxValue;

    public static BatchingCost Unlimited => new(NoLimit, NoLimit, NoLimit);

    public long this[BatchingGoal goal] => goal switch
    {
        BatchingGoal.Makespan => Makespan,
        BatchingGoal.Tardiness => Tardiness,
        _ => Batches,
    };

    public BatchingCost With(BatchingGoal goal, long value) => goal switch
    {
        BatchingGoal.Makespan => this with { Makespan = value },
        BatchingGoal.Tardiness => this with { Tardiness = value },
        _ => this with { Batches = value },
    };

    public bool IsWithin(BatchingCost limits) => Makespan <= limits.Makespan && Tardiness <= limits.Tardiness && Batches <= limits.Batches;
}
