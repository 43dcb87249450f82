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

    /// <summary>How long the search took.</summary>
    public TimeSpan Elapsed { get; init; }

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

    /// <summary>The qualifications that machines lose before the schedule ends.</summary>
    public ImmutableArray<LostQualification> LostQualifications { get; init; } = [];

    /// <summary>How the first objective's value and bound moved during the search.</summary>
    public ImmutableArray<ProgressPoint> History { get; init; } = [];

    /// <summary>Why there is no schedule, if the problem is infeasible and the reason was looked for.</summary>
    public ScheduleConflict? Conflict { get; init; }
}
