namespace CpEngine;

/// <summary>What is known about the model after a solve.</summary>
public enum SolveStatus
{
    /// <summary>No solution was found, and none was ruled out.</summary>
    Unknown,

    /// <summary>There is a solution, but a better one may exist.</summary>
    Feasible,

    /// <summary>There is a solution, and proof that none is better. Without an objective, any solution is optimal.</summary>
    Optimal,

    /// <summary>There is proof that no solution exists.</summary>
    Infeasible,
}

/// <summary>Why a solve ended. Each limit is the <see cref="SolveOptions"/> property of that name.</summary>
public enum StopReason
{
    /// <summary>The search was finished.</summary>
    Completed,

    /// <summary>The time ran out.</summary>
    TimeLimit,

    /// <summary>The token was cancelled.</summary>
    Cancelled,

    /// <summary>The gap was small enough.</summary>
    GapLimit,

    /// <summary>A solution was good enough.</summary>
    TargetValue,

    /// <summary>There were enough solutions.</summary>
    SolutionLimit,

    /// <summary>Nothing improved for too long.</summary>
    StallLimit,

    /// <summary>The work was done.</summary>
    WorkLimit,

    /// <summary>The memory was used up.</summary>
    MemoryLimit,

    /// <summary>
    /// No solve ends so: it stands for a saved reason that is missing, or that this release does not know.
    /// </summary>
    Unknown,
}

/// <summary>The standing of one objective.</summary>
public sealed class ObjectiveResult
{
    internal ObjectiveResult(long? value, long bound) => (Value, Bound) = (value, bound);

    /// <summary>Its value in the best solution, if there is one.</summary>
    public long? Value { get; }

    /// <summary>No solution that is optimal in the earlier objectives is better than this.</summary>
    /// <remarks>Where those have tolerances, nor is any solution that keeps within them.</remarks>
    public long Bound { get; }

    /// <summary>The distance from the value to the bound, as a fraction of the value (or of 1, if that is 0).</summary>
    public double? Gap => Value is { } value ? Math.Abs((double)value - Bound) / Math.Max(1, Math.Abs((double)value)) : null;
}

/// <summary>The immutable outcome of a solve.</summary>
public sealed class SolveResult
{
    internal SolveResult()
    {
    }

    /// <summary>What was found or proved.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Why it ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The best solution, checked against every constraint; null if none was found.</summary>
    public Solution? Best { get; internal init; }

    /// <summary>The value and bound of each objective, the most important first.</summary>
    public IReadOnlyList<ObjectiveResult> Objectives { get; internal init; } = [];

    /// <summary>What the given values of <see cref="SolveOptions.Start"/> break, if anything.</summary>
    public IReadOnlyList<Violation> StartViolations { get; internal init; } = [];

    /// <summary>What the solve cost.</summary>
    public SolveStatistics Statistics { get; internal init; } = null!;

    /// <summary>The status and the objectives' values.</summary>
    public override string ToString() =>
        Best is null ? $"{Status}" : $"{Status} {string.Join(", ", Objectives.Select(o => o.Value))}".TrimEnd();
}

/// <summary>A better solution or a better bound, reported during a solve.</summary>
public sealed class SolveProgress
{
    internal SolveProgress()
    {
    }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The best solution so far.</summary>
    public Solution? Best { get; internal init; }

    /// <summary>Whether the news is <see cref="Best"/>, and not just a bound.</summary>
    public bool IsNewSolution { get; internal init; }

    /// <summary>The value and bound of each objective.</summary>
    public IReadOnlyList<ObjectiveResult> Objectives { get; internal init; } = [];

    /// <summary>The name of the strategy or heuristic that brought the news.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>A line of a search log. It is for people, and its form may change.</summary>
    public override string ToString()
    {
        var standings = Objectives.Select(objective => objective.Gap is { } gap
            ? FormattableString.Invariant($"best {objective.Value}, bound {objective.Bound}, gap {100 * gap:0.0}%  ")
            : FormattableString.Invariant($"bound {objective.Bound}  "));
        var (news, text) = (IsNewSolution ? "solution" : "bound", string.Join("then ", standings));
        return FormattableString.Invariant($"{Elapsed.TotalSeconds,8:0.000} s  {news,-8}  {text}({Source})");
    }
}
