namespace CpEngine.Models;

/// <summary>The ways to state a <see cref="SingleMachineProblem"/>. Both have the same schedules.</summary>
public enum SingleMachineFormulation
{
    /// <summary>An interval for each job, under one no-overlap. This is by far the faster.</summary>
    Disjunctive,

    /// <summary>A variable for the job in each position, under all-different. A position's data are elements picked by its job.</summary>
    Positions,
}
