using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>Shares effort among the strategies that look for better solutions, in proportion to their recent gains.</summary>
internal sealed class Improvers
{
    /// <summary>Each turn keeps this much of every record, so that old successes fade.</summary>
    const double Memory = 0.98;

    /// <summary>The gains that the neighbourhood search is credited with, where a heuristic that knows the structure has 1.</summary>
    const double GenericPrior = 0.1;

    readonly List<Record> records = [];

    public Improvers(IEnumerable<Strategy> heuristics, Strategy neighbourhoods)
    {
        records.AddRange(heuristics.Select(heuristic => new Record(heuristic, 1)));
        records.Add(new(neighbourhoods, GenericPrior));
    }

    /// <summary>The first heuristic that has had no turn yet.</summary>
    public Strategy? Untried(Standing standing) =>
        records.Find(record => record != records[^1] && record.Cost == 0 && record.Strategy.IsReady(standing))?.Strategy;

    /// <summary>
    /// The most deserving strategy that is ready. The neighbourhood search takes part only if <paramref name="mayUseEngine"/>.
    /// </summary>
    public Strategy? Best(Standing standing, bool mayUseEngine)
    {
        Record? best = null;
        foreach (var record in records)
        {
            if ((mayUseEngine || record != records[^1]) && record.Strategy.IsReady(standing) && !(record.Promise <= best?.Promise))
            {
                best = record;
            }
        }

        return best?.Strategy;
    }

    public void Charge(Strategy strategy, long cost)
    {
        foreach (var record in records)
        {
            var results = record.Strategy.Statistics.Solutions + record.Strategy.Statistics.Bounds;
            record.Cost = (record.Cost * Memory) + (record.Strategy == strategy ? cost + 1 : 0);
            record.Gain = (record.Gain * Memory) + (results > record.Results ? 1 : 0);
            record.Results = results;
        }
    }

    sealed class Record(Strategy strategy, double prior)
    {
        public Strategy Strategy => strategy;

        public double Cost { get; set; }

        public double Gain { get; set; }

        public long Results { get; set; }

        public double Promise => (prior + Gain) / (1 + Cost);
    }
}
