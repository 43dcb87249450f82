namespace CpEngine.Models.Qualification;

/// <summary>The work left in one slice of a search, in units of a few nanoseconds. Counting work instead of time keeps runs repeatable.</summary>
internal sealed class WorkBudget
{
    private long left;

    public bool IsSpent => left <= 0;

    /// <summary>Adds to the budget; what the last slice overspent stays owed.</summary>
    public void Grant(long work) => left = Math.Min(left, 0) + work;

    public void Spend(long work) => left -= work;
}
