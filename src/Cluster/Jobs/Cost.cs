namespace CpEngine.Cluster.Jobs;

/// <summary>One line of a solve's statistics: a strategy on a worker, or else a kind of propagator.</summary>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.cost")]
internal sealed record Cost(int? Worker, string Name, long[] Counts)
{
    public static IEnumerable<Cost> Of(SolveStatistics statistics, int worker) =>
    [
        .. statistics.Strategies.Select(part => new Cost(worker, part.Name,
        [
            part.Work, part.Time.Ticks, part.Solutions, part.Bounds, part.Conflicts, part.Decisions, part.Propagations,
        ])),
        .. statistics.Propagators.Select(
            part => new Cost(null, part.Name, [part.Work, part.Runs, part.Inferences, part.Failures])),
    ];

    public static Cost[] Sum(IEnumerable<Cost> costs) =>
    [
        .. costs.GroupBy(cost => (cost.Worker, cost.Name), (_, same) => same.Aggregate(
            (sum, next) => sum with { Counts = [.. sum.Counts.Zip(next.Counts, (a, b) => a + b)] })),
    ];

    public static SolveStatistics ToStatistics(Cost[] costs, TimeSpan elapsed)
    {
        var strategies = costs.Where(cost => cost.Worker is not null).OrderBy(cost => cost.Worker)
            .Select(cost => cost.ToStrategy()).ToList();
        var propagators = costs.Where(cost => cost.Worker is null).Select(cost => cost.ToPropagator())
            .OrderByDescending(part => part.Work).ToList();
        return new()
        {
            Elapsed = elapsed,
            Solutions = strategies.Sum(part => part.Solutions),
            Strategies = strategies.AsReadOnly(),
            Propagators = propagators.AsReadOnly(),
        };
    }

    StrategyStatistics ToStrategy() => new(Worker!.Value, Name)
    {
        Work = Counts[0],
        Time = new(Counts[1]),
        Solutions = Counts[2],
        Bounds = Counts[3],
        Conflicts = Counts[4],
        Decisions = Counts[5],
        Propagations = Counts[6],
    };

    PropagatorStatistics ToPropagator() =>
        new(Name) { Work = Counts[0], Runs = Counts[1], Inferences = Counts[2], Failures = Counts[3] };
}
