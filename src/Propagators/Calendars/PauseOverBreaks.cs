using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>A task does a fixed amount of work, and stands still during breaks: its length is its work plus the breaks inside it.</summary>
/// <remarks>
/// It neither begins nor finishes with a pause, so its start decides its end. With no work it has length 0, and may lie anywhere.
/// An absent task satisfies it.
/// </remarks>
public sealed class PauseOverBreaks : Constraint
{
    readonly IntervalVar task;
    readonly WorkCalendar calendar;
    readonly long work;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="task">The task, whose length must be free to stretch, as that of an elastic interval is.</param>
    /// <param name="calendar">When it makes progress.</param>
    /// <param name="work">The number of open units that it needs.</param>
    public PauseOverBreaks(IntervalVar task, WorkCalendar calendar, long work)
        : base([task])
    {
        ArgumentNullException.ThrowIfNull(calendar);
        ArgumentOutOfRangeException.ThrowIfNegative(work);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(work, Limits.MaxTime);
        (this.task, this.calendar, this.work) = (task, calendar, work);
    }

    internal static Codec Codec => Codec.Of<PauseOverBreaks>(
        "pause-over-breaks",
        (writer, rule) =>
        {
            writer.Part(rule.task);
            writer.Part(rule.calendar);
            writer.Number(rule.work);
        },
        reader => new(reader.Part<IntervalVar>(), reader.Part<WorkCalendar>(), reader.Number()));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        if (!solution.IsPresent(task))
        {
            return true;
        }

        var (start, end) = (solution[task.Start], solution[task.End]);
        return work == 0
            ? start == end
            : calendar.IsOpenAt(start) && calendar.IsOpenAt(end - 1) && calendar.WorkBetween(start, end) == work;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        setup.AddClause(!task.Presence, work == 0 ? task.Length.AtMost(0) : task.Length.AtLeast(work));
        if (work > 0)
        {
            setup.Add(new PausePropagator(setup, task, calendar, work));
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"{task} does {work} units of work, pausing over breaks";

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.PauseOverBreaks(task, calendar, work);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new PauseOverBreaks(excerpt.Of(task), calendar, work);
}
