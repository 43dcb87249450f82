using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>Shares effort among the strategies that look for better solutions, in proportion to their recent gains.</summary>
internal sealed class Improvers(IEnumerable<Strategy> strategies)
{
    /// <summary>Each turn keeps this much of every record, so that old successes fade.</summary>
    const double Memory = 0.98;

    readonly List<Record> records = [.. strategies.Select(strategy => new Record(strategy))];

    /// <summary>The first heuristic that has had no turn yet.</summary>
    public Strategy? Untried(Standing standing) =>
        records.Find(record => record is { Strategy: HeuristicTurns, Cost: 0 } && record.Strategy.IsReady(standing))?.Strategy;

    /// <summary>The most deserving strategy that is ready: a heuristic, or one of the generic searches that are admitted.</summary>
    public Strategy? Best(Standing standing, params ReadOnlySpan<Strategy?> admitted)
    {
        Record? best = null;
        foreach (var record in records)
        {
            var isAdmitted = record.Strategy is HeuristicTurns || admitted.Contains(record.Strategy);
            if (isAdmitted && record.Strategy.IsReady(standing) && !(record.Promise <= best?.Promise))
            {
                best = record;
            }
        }

        return best?.Strategy;
    }

    public void Charge(Strategy strategy, long cost)
    {
        cost = strategy.IsPreparing ? 0 : cost;
        foreach (var record in records)
        {
            var results = record.Strategy.Results;
            record.Cost = (record.Cost * Memory) + (record.Strategy == strategy ? cost + 1 : 0);
            record.Gain = (record.Gain * Memory) + (results > record.Results ? 1 : 0);
            record.Results = results;
        }
    }

    sealed class Record(Strategy strategy)
    {
        public Strategy Strategy => strategy;

        public double Cost { get; set; }

        public double Gain { get; set; }

        public long Results { get; set; }

        public double Promise => (strategy.Prior + Gain) / (1 + Cost);
    }
}
