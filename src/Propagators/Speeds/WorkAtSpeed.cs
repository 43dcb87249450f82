using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine;

/// <summary>
/// A task does a fixed amount of work at a speed that varies over time, so its start decides its end.
/// </summary>
/// <remarks>
/// It starts while the speed is above 0, and ends as soon as the speeds of its units add up to its work. With no work
/// it has length 0, and may lie anywhere. An absent task satisfies it.
/// </remarks>
public sealed class WorkAtSpeed : Constraint
{
    readonly IntervalVar task;
    readonly StepCurve speed;
    readonly long work;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="task">The task, whose length must be free to stretch, as that of an elastic interval is.</param>
    /// <param name="speed">The work that is done in each unit of time.</param>
    /// <param name="work">The work that it needs.</param>
    /// <exception cref="ArgumentException">The work or a speed is negative, or the speed is always 0.</exception>
    public WorkAtSpeed(IntervalVar task, StepFunction speed, long work)
        : this(task, Checked(task?.Name, speed, work), work)
    {
    }

    internal WorkAtSpeed(IntervalVar? task, StepCurve speed, long work)
        : base([task ?? throw new ArgumentNullException(nameof(task))]) =>
        (this.task, this.speed, this.work) = (task, speed, work);

    internal static Codec Codec => Codec.Of<WorkAtSpeed>(
        "work-at-speed",
        (writer, rule) =>
        {
            writer.Part(rule.task);
            writer.Part(rule.speed);
            writer.Number(rule.work);
        },
        reader =>
        {
            var (task, speed) = (reader.Part<IntervalVar>(), reader.Part<StepCurve>());
            ModelReader.Require(speed is { Min: >= 0, Max: > 0 }, "Its speed is negative, or always 0.");
            return new(task, speed, reader.Number(0, Limits.MaxValue));
        });

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        if (!solution.IsPresent(task))
        {
            return true;
        }

        var (start, end) = (solution[task.Start], solution[task.End]);
        if (work == 0 || end <= start)
        {
            return work == 0 && start == end;
        }

        var (first, last, done) = (speed.PieceAt(start), speed.PieceAt(end - 1), Int128.Zero);
        for (var piece = first; piece <= last; piece++)
        {
            var units = Math.Min(end, speed.EndOf(piece)) - Math.Max(start, speed.StartOf(piece));
            done += Math.BigMul(units, speed.ValueOf(piece));
        }

        return speed.ValueOf(first) > 0 && done >= work && done - speed.ValueOf(last) < work;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        setup.AddClause(!task.Presence, work == 0 ? task.Length.AtMost(0) : task.Length.AtLeast(1));
        if (work > 0)
        {
            setup.Add(new SpeedPropagator(task, speed, work));
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"{task} does {work} units of work at its speed";

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Facts.Add(new SpeedFact(task, speed, work));
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new WorkAtSpeed(excerpt.Of(task), speed, work);

    /// <summary>The number of units that some work takes at a steady, positive speed.</summary>
    internal static long LengthAt(long speed, long work) => (work + speed - 1) / speed;

    internal static StepCurve Checked(string? task, StepFunction speed, long work)
    {
        ArgumentNullException.ThrowIfNull(speed);
        if (work < 0 || work > Limits.MaxValue)
        {
            throw new ArgumentOutOfRangeException(
                nameof(work), $"The work of '{task}' is {work}, and must be from 0 to {Limits.MaxValue}.");
        }

        if (speed.Min < 0)
        {
            var (start, value) = speed.Steps.First(step => step.Value < 0);
            var when = start == long.MinValue ? "" : $" from time {start}";
            throw new ArgumentOutOfRangeException(nameof(speed), $"The speed of '{task}' is negative: {value}{when}.");
        }

        return speed.Max > 0
            ? speed.Curve
            : throw new ArgumentException($"The speed of '{task}' is always 0, so it does no work.", nameof(speed));
    }
}
