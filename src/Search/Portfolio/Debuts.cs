namespace CpEngine.Portfolio;

/// <summary>
/// Notes which strategies are having their first turn of a solve, so that the workers do not queue up.
/// </summary>
/// <remarks>
/// In a new process a first turn is mostly compiling, for up to half a second, and a second thread on the same path
/// only waits for the first. On different paths they compile side by side.
/// </remarks>
internal sealed class Debuts
{
    /// <summary>A set-up of up to this much work, about 30 ms, may be begun out of turn rather than wait.</summary>
    public const long CheapSetup = 3_000_000;

    readonly Lock gate = new();
    readonly HashSet<string> begun = [], ended = [];

    /// <summary>Notes that a turn begins, unless another worker is in the strategy's first.</summary>
    public bool TryBegin(Strategy strategy)
    {
        lock (gate)
        {
            return ended.Contains(strategy.Statistics.Name) || begun.Add(strategy.Statistics.Name);
        }
    }

    public void End(Strategy strategy)
    {
        lock (gate)
        {
            ended.Add(strategy.Statistics.Name);
        }
    }
}
