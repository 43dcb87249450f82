namespace CpEngine.Models;

/// <summary>Consecutive jobs, in order of deadline, that share the machine's time evenly in the random model.</summary>
public readonly record struct DeadlineBlock
{
    /// <summary>Where the threshold Λ passes 1, and the formulas change.</summary>
    const double Scarce = 1.0 / 6;

    internal DeadlineBlock(int first, int last, double delta) => (First, Last, Delta) = (first, last, delta);

    /// <summary>The rank of its first job by deadline, from 1.</summary>
    public int First { get; }

    /// <summary>The rank of its last job.</summary>
    public int Last { get; }

    /// <summary>δ: the time available to each job, as a share of the longest duration. More than 1/2 is of no use.</summary>
    public double Delta { get; }

    /// <summary>The number of its jobs.</summary>
    public int Count => Last - First + 1;

    /// <summary>Λ: the ratio of profit to duration above which a job is worth running. It is infinite when δ is 0.</summary>
    public double Multiplier => Delta <= Scarce ? Math.Sqrt(1 / (6 * Delta)) : 1.5 - (3 * Delta);

    /// <summary>The expected profit of one of its jobs, as a share of the largest profit.</summary>
    public double ExpectedProfit => Delta <= Scarce ? Math.Sqrt(2 * Delta / 3) : 0.125 + (1.5 * Delta * (1 - Delta));
}
