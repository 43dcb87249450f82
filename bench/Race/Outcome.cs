using System.Diagnostics;
using CpEngine.Models;

namespace CpEngine.Race;

/// <summary>What one solver made of one file.</summary>
/// <param name="Status">What it claims.</param>
/// <param name="Values">The objectives of its best schedule, in the user's units; empty if it has none.</param>
/// <param name="Bound">Its bound on the first objective.</param>
/// <param name="IsMaximized">Whether more is better.</param>
/// <param name="Time">From the problem in memory to the answer.</param>
internal sealed record Outcome(SolveStatus Status, decimal[] Values, decimal? Bound, bool IsMaximized, TimeSpan Time)
{
    public bool IsProved => Status is SolveStatus.Optimal or SolveStatus.Infeasible;

    public static Outcome OfEngine(Func<SchedulingModel> build, Rules rules)
    {
        var clock = Stopwatch.StartNew();
        var model = build();
        var schedule = model.Solve(new() { TimeLimit = rules.TimeLimit, Workers = rules.Workers, Seed = rules.Seed });
        return new(schedule.Status, ValuesOf(schedule), schedule.Objectives[0].Bound, model.Model.Objectives[0].IsMaximized, clock.Elapsed);
    }

    public static decimal[] ValuesOf(Schedule schedule) => [.. schedule.Objectives.Select(objective => objective.Value).OfType<decimal>()];

    /// <summary>Whether it has the better schedule.</summary>
    public bool Beats(Outcome other) =>
        Values.Length > 0 && (other.Values.Length == 0 || Values.AsSpan().SequenceCompareTo(other.Values) * (IsMaximized ? -1 : 1) < 0);

    /// <summary>Whether its schedule is better than the other solver has proved possible.</summary>
    public bool Contradicts(Outcome other) =>
        (other.IsProved && Beats(other)) || (Values.Length > 0 && (IsMaximized ? Values[0] > other.Bound : Values[0] < other.Bound));
}
