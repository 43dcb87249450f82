using CpEngine.Models;

namespace CpEngine.Cluster.Jobs;

/// <summary>All that changes in a job. It is stored as a whole, before anyone hears of it.</summary>
/// <remarks>Only <see cref="Standing"/> is bound to one build, so a result outlives an upgrade.</remarks>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.record")]
internal sealed record JobRecord(string Owner, Score[] Scores)
{
    /// <summary>Rises with each write.</summary>
    [Id(0)]
    public long Version { get; init; }

    /// <summary>Rises with each better solution or bound.</summary>
    [Id(1)]
    public long Round { get; init; }

    /// <summary>The solutions and bounds, as a batch for a link.</summary>
    [Id(2)]
    public byte[]? Standing { get; init; }

    /// <summary>The best solution, by variable index.</summary>
    [Id(3)]
    public long[]? Best { get; init; }

    [Id(4)]
    public SolveStatus Status { get; init; }

    /// <summary>The node that brought the last news.</summary>
    [Id(5)]
    public string Source { get; init; } = "";

    [Id(6)]
    public TimeSpan Elapsed { get; init; }

    /// <summary>How the first objective has moved.</summary>
    [Id(7)]
    public Moment[] History { get; init; } = [];

    /// <summary>The nodes that work on it.</summary>
    [Id(8)]
    public Share[] Shares { get; init; } = [];

    /// <summary>The statistics of the workers that have ended.</summary>
    [Id(9)]
    public Cost[] Costs { get; init; } = [];

    /// <summary>Why it is ending, once it is.</summary>
    [Id(10)]
    public StopReason? Stop { get; init; }

    [Id(11)]
    public string? Error { get; init; }

    /// <summary>Once this is stored, nothing changes any more.</summary>
    [Id(12)]
    public bool IsOver { get; init; }
}

/// <summary>An objective's value and bound in engine units, and what it takes to show them in the user's.</summary>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.score")]
internal sealed record Score(string Name, int Decimals, bool IsTime, long? Value = null, long? Bound = null)
{
    public ObjectiveValue ToValue(bool isInfeasible) =>
        new(Name, ToUser(Value), isInfeasible ? null : ToUser(Bound)) { IsTime = IsTime };

    public decimal? ToUser(long? value) => value is { } known ? new DecimalScale(Decimals).ToDecimal(known) : null;
}

[GenerateSerializer]
[Immutable]
[Alias("cpengine.moment")]
internal sealed record Moment(TimeSpan Elapsed, long? Value, long? Bound);

/// <summary>One node's workers on a job.</summary>
/// <param name="Silo">The node's identity in Orleans, which a restart changes.</param>
/// <param name="Name">Its address for clients.</param>
/// <param name="Workers">Their number.</param>
/// <param name="Spent">The limit on work or memory, if all of them have reached it.</param>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.share")]
internal sealed record Share(string Silo, string Name, int Workers, StopReason? Spent);
