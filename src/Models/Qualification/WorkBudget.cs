namespace CpEngine.Models.Qualification;

/// <summary>
/// The work left in one slice of a search, in units of a few nanoseconds. Counting work instead of time keeps runs repeatable.
/// </summary>
internal sealed class WorkBudget
{
    /// <summary>The work between two looks at whether the turn goes on: under a millisecond.</summary>
    public const long Slice = 100_000;

    /// <summary>The engine's unit of work is about twice ours.</summary>
    public const long SliceInEngineUnits = Slice / 2;

    long left;

    public bool IsSpent => left <= 0;

    /// <summary>Adds to the budget; what the last slice overspent stays owed.</summary>
    public void Grant(long work) => left = Math.Min(left, 0) + work;

    public void Spend(long work) => left -= work;
}
