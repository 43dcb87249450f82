namespace CpEngine;

/// <summary>
/// Whether a model has a solution, with the evidence: a solution, a conflict, or neither if time ran out.
/// </summary>
public sealed class Diagnosis
{
    internal Diagnosis(Solution? solution, Conflict? conflict, StopReason stopReason) =>
        (Solution, Conflict, StopReason) = (solution, conflict, stopReason);

    /// <summary>
    /// <see cref="SolveStatus.Feasible"/>, <see cref="SolveStatus.Infeasible"/>, or <see cref="SolveStatus.Unknown"/>
    /// if the search was stopped before it knew which.
    /// </summary>
    public SolveStatus Status =>
        Solution is not null ? SolveStatus.Feasible
        : Conflict is not null ? SolveStatus.Infeasible : SolveStatus.Unknown;

    /// <summary>Some solution, if the model is feasible. It need not be a good one.</summary>
    public Solution? Solution { get; }

    /// <summary>Constraints and bounds that cannot all hold, if the model is infeasible.</summary>
    public Conflict? Conflict { get; }

    /// <summary>Why the search ended.</summary>
    public StopReason StopReason { get; }

    /// <summary>The status, and below it any conflict.</summary>
    public override string ToString() =>
        Conflict is not null ? $"{Status}{Environment.NewLine}{Conflict}"
        : Solution is not null ? $"{Status}"
        : $"{Status} ({StopReason})";
}
