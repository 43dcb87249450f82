using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>A task occupies no time of a break: it runs within one open window of a calendar.</summary>
/// <remarks>A task that is absent or has length 0 satisfies it.</remarks>
/// <param name="task">The task.</param>
/// <param name="calendar">When it may run.</param>
public sealed class NoCrossingBreaks(IntervalVar task, WorkCalendar calendar) : Constraint([task])
{
    readonly WorkCalendar calendar = calendar ?? throw new ArgumentNullException(nameof(calendar));

    internal static Codec Codec => Codec.Of<NoCrossingBreaks>(
        "no-crossing-breaks",
        (writer, rule) =>
        {
            writer.Part(rule.ScopeIntervals[0]);
            writer.Part(rule.calendar);
        },
        reader => new(reader.Part<IntervalVar>(), reader.Part<WorkCalendar>()));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution) =>
        !solution.IsPresent(task) || !calendar.BreaksBetween(solution[task.Start], solution[task.End]).Any();

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        setup.AddClause(!task.Presence, task.Length.AtMost(calendar.LongestWindow));
        setup.Add(new WindowPropagator(setup, task, calendar));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{task} does not cross a break";

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.NoCrossingBreaks(task, calendar);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new NoCrossingBreaks(excerpt.Of(task), calendar);
}
