namespace CpEngine;

/// <summary>
/// The filtering rules of a <see cref="FlowTime"/>, numbered as by Nattaf and Malapert. Any selection gives right answers.
/// </summary>
[Flags]
public enum FlowTimeRules
{
    /// <summary>No rule: only the sums that define the flow and the counts.</summary>
    None = 0,

    /// <summary>Rule 1: the flow is at least that of the jobs assigned so far, in their best order.</summary>
    AssignedJobs = 1,

    /// <summary>Rule 2: as rule 1, with the shortest other jobs added until the machine has its least number.</summary>
    ExtraJobs = 2,

    /// <summary>Rule 3: the largest flow allowed limits the number of jobs of each family.</summary>
    FamilyCounts = 4,

    /// <summary>Rule 4: the largest flow allowed limits the number of jobs.</summary>
    JobCount = 8,

    /// <summary>All four rules.</summary>
    All = AssignedJobs | ExtraJobs | FamilyCounts | JobCount,
}
