namespace CpEngine.Models;

/// <summary>
/// The data of one ready-made model. A problem is immutable and checks itself when it is created, so one that exists is well formed,
/// though it may have no schedule.
/// </summary>
public abstract class SchedulingProblem
{
    private protected SchedulingProblem()
    {
    }

    /// <summary>Which model the problem belongs to.</summary>
    public abstract ProblemKind Kind { get; }

    /// <summary>The number of tasks in a schedule: operations in the shops, otherwise jobs or activities.</summary>
    public abstract int TaskCount { get; }

    /// <summary>Converts between the user's times and the problem's <see cref="long"/> times, which are in engine units.</summary>
    public DecimalScale Scale { get; private protected init; }

    /// <summary>Writes a moment in a message, unless the caller has a notation of their own.</summary>
    internal virtual string FormatTime(decimal time) => ScheduleChecker.Number(time);
}
