namespace CpEngine.Models;

/// <summary>How the deadlines of a generated problem grow with the job's number j, from 1 to n: Szkatuła's three examples.</summary>
public enum DeadlineShape
{
    /// <summary>d_j = j/2. A knapsack, whose optimum tends to n/2.</summary>
    Linear,

    /// <summary>d_j = j²/(2n). Deadlines are active up to n/2, and the optimum tends to 47n/108.</summary>
    Quadratic,

    /// <summary>d_j = j/4 up to n/2, then j²/(2n). The optimum tends to 29n/64.</summary>
    Mixed,
}
