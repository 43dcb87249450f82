namespace CpEngine.Sublimation;

/// <summary>
/// A set of paths through time in which a job may run twice or never. Each run of a job earns that job's price, so any
/// prices give a lower bound: the cheapest path, plus all the prices. Costs are in <see cref="SequencingProblem.Scale"/>ths.
/// </summary>
internal interface IPathRelaxation
{
    /// <summary>The number of steps that one pass takes.</summary>
    long Size { get; }

    /// <summary>Finds the cheapest path, net of its earnings, or returns <see cref="Label.Unreached"/> if there is none.</summary>
    long Solve(long[] prices, List<int> path);

    /// <summary>Removes what lies on no path of net cost up to the limit. It follows <see cref="Solve"/>, with the same prices.</summary>
    void Prune(long[] prices, long limit);
}
