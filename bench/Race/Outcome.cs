using System.Diagnostics;

namespace CpEngine.Race;

/// <summary>What one solver made of one model.</summary>
/// <param name="Entry">The model.</param>
/// <param name="Status">What it claims.</param>
/// <param name="Best">Its best solution, if any.</param>
/// <param name="Bound">Its bound on the first objective, in the user's units.</param>
/// <param name="Time">From the problem in memory to the answer.</param>
internal sealed record Outcome(Entry Entry, SolveStatus Status, Solution? Best, decimal? Bound, TimeSpan Time)
{
    /// <summary>The objectives of its best solution, in the user's units.</summary>
    public decimal[] Values { get; } = Best is null ? [] : Entry.ValuesOf(Best);

    public bool IsProved => Status is SolveStatus.Optimal or SolveStatus.Infeasible;

    decimal[] Costs => [.. Values.Select(CostOf)];

    public static Outcome OfEngine(Func<Entry> build, Rules rules)
    {
        var clock = Stopwatch.StartNew();
        var entry = build();
        var options = new SolveOptions { TimeLimit = rules.TimeLimit, Workers = rules.Workers, Seed = rules.Seed };
        if (entry.ReadyMade is { } readyMade)
        {
            var latest = new LatestSolution();
            var schedule = readyMade.Solve(options with { Progress = latest });
            return new(entry, schedule.Status, latest.Best, schedule.Objectives[0].Bound, clock.Elapsed);
        }

        var result = entry.Model.Solve(options);
        var bound = result is { Status: not SolveStatus.Infeasible, Objectives: [var first, ..] }
            ? entry.Shown(first.Bound)
            : null;
        return new(entry, result.Status, result.Best, bound, clock.Elapsed);
    }

    /// <summary>Whether it has the better solution.</summary>
    public bool Beats(Outcome other) =>
        Best is not null && (other.Best is null || Costs.AsSpan().SequenceCompareTo(other.Costs) < 0);

    /// <summary>Whether its solution is better than the other solver has proved possible.</summary>
    public bool Contradicts(Outcome other) => (other.IsProved && Beats(other))
        || (Values.Length > 0 && other.Bound is { } bound && Costs[0] < CostOf(bound, 0));

    decimal CostOf(decimal value, int objective) => Entry.Model.Objectives[objective].IsMaximized ? -value : value;

    sealed class LatestSolution : IProgress<SolveProgress>
    {
        public Solution? Best { get; private set; }

        public void Report(SolveProgress value) => Best = value.Best;
    }
}
