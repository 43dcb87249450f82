using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>
/// An answer in the problem's own names and units: what runs when and where, and how good that is.
/// It holds all that a report or a chart needs, so it can be saved and shown without the problem.
/// </summary>
public sealed record Schedule
{
    /// <summary>The model that it answers, such as <c>jobshop</c>.</summary>
    public string ModelName { get; init; } = "";

    /// <summary>What the search found or proved.</summary>
    public SolveStatus Status { get; init; }

    /// <summary>How long the search took.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>Why the search ended.</summary>
    public StopReason StopReason { get; init; }

    /// <summary>What the search cost, if it ran in this process. This is not saved.</summary>
    public SolveStatistics? Statistics { get; internal init; }

    /// <summary>One entry for each task of the problem, in the problem's order. Empty when no schedule was found.</summary>
    public ImmutableArray<ScheduledTask> Tasks { get; init; } = [];

    /// <summary>The objectives in priority order.</summary>
    public ImmutableArray<ObjectiveValue> Objectives { get; init; } = [];

    /// <summary>Further figures that were not optimised, such as the number of batches.</summary>
    public ImmutableArray<Measure> Measures { get; init; } = [];

    /// <summary>The machines in the order of a chart's rows, idle ones included. A machine that only a task names follows them.</summary>
    public ImmutableArray<string> Machines { get; init; } = [];

    /// <summary>The resources that several tasks can share, each with its capacity over time.</summary>
    public ImmutableArray<ResourceProfile> Resources { get; init; } = [];

    /// <summary>A plant's orders, each with its finish.</summary>
    public ImmutableArray<ScheduledJob> Jobs { get; init; } = [];

    /// <summary>A plant's setups, by machine and then in order of time.</summary>
    public ImmutableArray<ScheduledSetup> Setups { get; init; } = [];

    /// <summary>When a plant's resources are closed, from time 0 until the last task ends.</summary>
    public ImmutableArray<ClosedTime> ClosedTimes { get; init; } = [];

    /// <summary>The levels of a plant's materials.</summary>
    public ImmutableArray<StockProfile> Stocks { get; init; } = [];

    /// <summary>What has changed since the last plan, if this one replaces it. New tasks are not listed.</summary>
    public ImmutableArray<MovedTask> Moves { get; init; } = [];

    /// <summary>The qualifications that machines lose before the schedule ends.</summary>
    /// <remarks>Setting it, even to an empty list, claims that there are no others.</remarks>
    public ImmutableArray<LostQualification> LostQualifications
    {
        get;
        init => (field, ListsLosses) = (value, true);
    } = [];

    /// <summary>How the first objective's value and bound moved during the search.</summary>
    public ImmutableArray<ProgressPoint> History { get; init; } = [];

    /// <summary>Why there is no schedule, if the problem is infeasible and the reason was looked for.</summary>
    public ScheduleConflict? Conflict { get; init; }

    /// <summary>Whether <see cref="LostQualifications"/> was set, which tells "none" from "not stated".</summary>
    internal bool ListsLosses { get; private init; }

    /// <summary>Makes a schedule from the result of any model, to be saved or drawn like those of the ready-made ones.</summary>
    /// <param name="result">The result of a solve.</param>
    /// <param name="intervals">The intervals to show, such as <see cref="Model.Intervals"/>.</param>
    /// <param name="describe">Completes each task, such as with its machine, group or due time.</param>
    /// <example><code>
    /// Schedule.From(result, model.Intervals, (interval, task) => task with { Machine = machineOf[interval] })
    /// </code></example>
    public static Schedule From(
        SolveResult result, IEnumerable<IntervalVar> intervals, Func<IntervalVar, ScheduledTask, ScheduledTask>? describe = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(intervals);
        var schedule = new Schedule
        {
            Tasks = result.Best is { } best ? [.. intervals.Select(interval => TaskOf(interval, best))] : [],
            Objectives =
            [
                .. result.Objectives.Select((objective, index) => new ObjectiveValue(
                    result.Objectives.Count == 1 ? "objective" : $"objective {index + 1}",
                    objective.Value,
                    result.Status == SolveStatus.Infeasible ? null : objective.Bound)),
            ],
        };
        return schedule.WithOutcome(result);

        ScheduledTask TaskOf(IntervalVar interval, Solution solution)
        {
            var task = solution.IsPresent(interval)
                ? new ScheduledTask(interval.Name, solution[interval.Start], solution[interval.End])
                : new ScheduledTask(interval.Name, null, null);
            return describe is null ? task : describe(interval, task);
        }
    }

    internal Schedule WithOutcome(SolveResult result) => this with
    {
        Status = result.Status,
        StopReason = result.StopReason,
        Elapsed = result.Statistics.Elapsed,
        Statistics = result.Statistics,
    };
}
