namespace CpEngine.Models;

/// <summary>What some of the time between a job's release and its end went on.</summary>
public enum DelayCause
{
    /// <summary>The task's own work, for which the job's later steps waited.</summary>
    Work,

    /// <summary>A link: the least time after an earlier step, or a task of another job.</summary>
    Link,

    /// <summary>A machine or an oven that was busy with other tasks.</summary>
    Machine,

    /// <summary>A machine that was being set up.</summary>
    Setup,

    /// <summary>A resource that was closed.</summary>
    Shift,

    /// <summary>A crew of which too little was free.</summary>
    Crew,

    /// <summary>A material of which too little was in stock.</summary>
    Material,

    /// <summary>None of those: a pin, the time now, holding a machine, or the choice of the plan.</summary>
    Other,
}

/// <summary>All the time that one task on a job's critical path spent on one thing.</summary>
public sealed class Delay
{
    readonly string description;

    internal Delay(string job, string task, DelayCause cause, string? subject, decimal length, string description) =>
        (Job, Task, Cause, Subject, Length, this.description) = (job, task, cause, subject, length, description);

    /// <summary>The job.</summary>
    public string Job { get; }

    /// <summary>The task that worked or waited.</summary>
    public string Task { get; }

    /// <summary>What the time went on.</summary>
    public DelayCause Cause { get; }

    /// <summary>The resource that it waited for, or for a link the other task.</summary>
    public string? Subject { get; }

    /// <summary>How long, in the problem's units.</summary>
    public decimal Length { get; }

    /// <summary>A sentence, such as <c>'A bend' waits 45 min for 'press', which runs 'B bend'</c>.</summary>
    public override string ToString() => description;
}
