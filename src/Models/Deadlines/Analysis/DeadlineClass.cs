namespace CpEngine.Models;

/// <summary>Which deadlines limit the profit in the random model. The classes are those of Szkatuła's Lemmas 1 to 3.</summary>
public enum DeadlineClass
{
    /// <summary>Only the last deadline can be active, so the problem is a knapsack.</summary>
    Knapsack,

    /// <summary>Every job is a block of its own, so every deadline is active until δ reaches 1/2.</summary>
    AllActive,

    /// <summary>Some inner deadline is active, and some block has several jobs.</summary>
    Mixed,
}
