using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>At every time of a window, the demands of the running tasks add up to at least a minimum.</summary>
/// <remarks>An empty window asks for nothing. No tasks at all have a usage of 0, which falls short of a positive minimum.</remarks>
public sealed class MinimumUsage : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="tasks">Each interval, and the number or variable that it gives while it runs.</param>
    /// <param name="from">The first time of the window.</param>
    /// <param name="to">The first time after it.</param>
    /// <param name="minimum">A number or a variable.</param>
    /// <exception cref="ArgumentException">The window ends before it starts, or a demand may be negative.</exception>
    /// <exception cref="OverflowException">The demands could add up to more than <see cref="Limits.MaxValue"/>.</exception>
    public MinimumUsage(IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks, long from, long to, IntVar minimum)
        : this(Usage.Checked(tasks), minimum ?? throw new ArgumentNullException(nameof(minimum)))
    {
        Limits.Check(from, "start", "the window of a minimum usage");
        Limits.Check(to, "end", "the window of a minimum usage");
        (From, To) = from <= to ? (from, to) : throw new ArgumentException($"The window from {from} to {to} ends before it starts.");
        if (Tasks.Sum(task => (double)task.Demand.UpperBound) > Limits.MaxValue)
        {
            throw new OverflowException($"The demands in '{this}' could add up to more than {Limits.MaxValue}.");
        }
    }

    MinimumUsage((IntervalVar Interval, IntVar Demand)[] tasks, IntVar minimum)
        : base(tasks.Select(task => task.Interval), [.. tasks.Select(task => task.Demand), Usage.Always(minimum, "The minimum")]) =>
        (Tasks, Minimum) = (tasks.AsReadOnly(), minimum);

    /// <summary>The intervals and their demands.</summary>
    internal IReadOnlyList<(IntervalVar Interval, IntVar Demand)> Tasks { get; }

    /// <summary>The first time of the window.</summary>
    internal long From { get; }

    /// <summary>The first time after the window.</summary>
    internal long To { get; }

    /// <summary>The least usage.</summary>
    internal IntVar Minimum { get; }

    internal static Codec Codec => Codec.Of<MinimumUsage>(
        "minimum-usage",
        (writer, rule) =>
        {
            Usage.Write(writer, rule.Tasks);
            writer.Number(rule.From);
            writer.Number(rule.To);
            writer.Part(rule.Minimum);
        },
        reader => new(Usage.Read(reader), reader.Number(), reader.Number(), reader.Part<IntVar>()));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution) =>
        Usage.In(solution, Tasks, [From]).All(step => step.Time < From || step.Time >= To || step.Amount >= solution[Minimum]);

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        if (From < To)
        {
            setup.Add(new Covering([.. Tasks.Select(task => new ResourceTask(task.Interval, task.Demand))], From, To, Minimum));
        }
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        // The spare usage is a stock: the tasks lend to it while they run, and the window borrows from it.
        var (need, loans) = (Math.Max(0, Minimum.LowerBound), Tasks.SelectMany(Loan));
        description.Stock([.. loans, (From, -need), (To, need)]);
        description.IsComplete = Minimum.Info is null && Tasks.All(task => task.Demand.Info is null);

        static (IntVar, long)[] Loan((IntervalVar Interval, IntVar Demand) task) =>
            [(task.Interval.Start, task.Demand.UpperBound), (task.Interval.End, -task.Demand.UpperBound)];
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new MinimumUsage(Tasks.Select(task => (excerpt.Of(task.Interval), excerpt.Of(task.Demand))), From, To, excerpt.Of(Minimum));
}
