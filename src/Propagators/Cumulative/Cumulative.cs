using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>At no time do the demands of the running tasks add up to more than the capacity.</summary>
/// <remarks>A task that is absent, or of length 0, takes nothing. With any task at all, a negative capacity is never enough.</remarks>
public sealed class Cumulative : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="tasks">Each interval, and the number or variable that it takes while it runs.</param>
    /// <param name="capacity">A number, a variable or a <see cref="StepFunction"/>.</param>
    /// <exception cref="ArgumentException">A demand may be negative, or it or the capacity belongs to an optional interval.</exception>
    public Cumulative(IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks, ResourceLimit capacity)
        : this(Usage.Checked(tasks), capacity ?? throw new ArgumentNullException(nameof(capacity)), CumulativeRules.All)
    {
    }

    internal Cumulative((IntervalVar Interval, IntVar Demand)[] tasks, ResourceLimit capacity, CumulativeRules rules)
        : base(tasks.Select(task => task.Interval), [.. tasks.Select(task => task.Demand), Usage.Always(capacity.Level, "The capacity")]) =>
        (Tasks, Capacity, Rules) = (tasks.AsReadOnly(), capacity, rules);

    /// <summary>The intervals and their demands.</summary>
    public IReadOnlyList<(IntervalVar Interval, IntVar Demand)> Tasks { get; }

    /// <summary>The capacity.</summary>
    internal ResourceLimit Capacity { get; }

    internal CumulativeRules Rules { get; }

    internal static Codec Codec => Codec.Of<Cumulative>(
        "cumulative",
        (writer, rule) =>
        {
            Usage.Write(writer, rule.Tasks);
            writer.Part(rule.Capacity);
            writer.Number((int)(CumulativeRules.All & ~rule.Rules));
        },
        reader => new(
            Usage.Read(reader),
            reader.Part<ResourceLimit>(),
            CumulativeRules.All & ~(CumulativeRules)reader.Number(0, (int)CumulativeRules.All)));

    /// <summary>The total demand over time in a solution.</summary>
    public StepFunction UsageIn(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return StepFunction.Of(Usage.In(solution, Tasks, []).Select(step => (step.Time, checked((long)step.Amount))));
    }

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var (level, profile) = (solution[Capacity.Level], Capacity.Profile);
        return Tasks.Count == 0 || (level >= 0
            && Usage.In(solution, Tasks, profile.Steps.Select(step => step.Start)).All(step => step.Amount <= level + profile[step.Time]));
    }

    /// <inheritdoc/>
    public override void Post(Setup setup) => CumulativePoster.Post(setup, this);

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Resource(Tasks, Capacity);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt)
    {
        var near = excerpt.Near(this, isLoose: task => excerpt.IsFree(Capacity.Level) || excerpt.IsFree(Tasks[task].Demand));
        var capacity = Capacity.Level.Info is null ? Capacity : excerpt.Of(Capacity.Level);
        var resource = new Cumulative([.. near.Select(i => (excerpt.Of(Tasks[i].Interval), excerpt.Of(Tasks[i].Demand)))], capacity, Rules);

        // Absent tasks are left out, yet they too rule out a negative capacity.
        return near.Count == 0 && Tasks.Count > 0 ? capacity.Level >= 0 : resource;
    }
}
