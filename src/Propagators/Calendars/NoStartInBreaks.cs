using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>A task starts while a calendar is open. Once started it may run on through breaks, as an oven does overnight.</summary>
/// <remarks>It binds a task of length 0 too. An absent task satisfies it.</remarks>
/// <param name="task">The task.</param>
/// <param name="calendar">When it may start.</param>
public sealed class NoStartInBreaks(IntervalVar task, WorkCalendar calendar) : Constraint([task])
{
    readonly WorkCalendar calendar = calendar ?? throw new ArgumentNullException(nameof(calendar));

    internal static Codec Codec => Codec.Of<NoStartInBreaks>(
        "no-start-in-breaks",
        (writer, rule) =>
        {
            writer.Part(rule.ScopeIntervals[0]);
            writer.Part(rule.calendar);
        },
        reader => new(reader.Part<IntervalVar>(), reader.Part<WorkCalendar>()));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution) => !solution.IsPresent(task) || calendar.IsOpenAt(solution[task.Start]);

    /// <inheritdoc/>
    public override void Post(Setup setup) => setup.Add(new OpenStartPropagator(setup, task.Start, calendar));

    /// <inheritdoc/>
    public override string ToString() => $"{task} does not start in a break";

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.NoStartInBreaks(task, calendar);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new NoStartInBreaks(excerpt.Of(task), calendar);
}
